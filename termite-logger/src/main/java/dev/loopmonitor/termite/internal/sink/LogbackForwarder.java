package dev.loopmonitor.termite.internal.sink;

import java.util.ArrayList;
import java.util.List;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.Encoder;
import dev.loopmonitor.termite.internal.line.Event;
import org.slf4j.event.KeyValuePair;

/**
 * Passes events to the appenders of a Logback logger, as they were configured when it was
 * made.
 * <p>
 * Spring Boot's structured formats throw on a key that they write themselves, such as
 * {@code message}, and Logback swallows that. Which keys clash depends on the format, its
 * settings and the event. So each event is first tried on those encoders, and keys are
 * renamed only if it fails.
 */
final class LogbackForwarder {

	private static final String STRUCTURED_ENCODER = "org.springframework.boot.logging.logback.StructuredLogEncoder";

	private final Logger logger;

	private final List<Encoder<ILoggingEvent>> structured = new ArrayList<>();

	@SuppressWarnings("unchecked") // A logger's appenders all take logging events.
	LogbackForwarder(org.slf4j.Logger logger) {
		this.logger = (Logger) logger;
		for (Appender<?> appender : LogbackAppenders.of(logger)) {
			if (appender instanceof OutputStreamAppender<?> stream && stream.getEncoder() != null
					&& stream.getEncoder().getClass().getName().equals(STRUCTURED_ENCODER)) {
				this.structured.add((Encoder<ILoggingEvent>) stream.getEncoder());
			}
		}
	}

	/**
	 * Sends an event.
	 * @throws IllegalArgumentException if a structured format refuses it under any keys
	 */
	void send(Event event, List<KeyValuePair> pairs) {
		ForwardedEvent original = new ForwardedEvent(this.logger, event, pairs);
		if (trySend(original)) {
			return;
		}
		List<KeyValuePair> someRenamed = pairs.stream()
			.map((pair) -> encodes(new ForwardedEvent(this.logger, event, List.of(pair))) ? pair
					: Slf4jOutput.renamed(pair))
			.toList();
		// Keys can also clash with each other, as "user" and "user.id" do.
		List<KeyValuePair> allRenamed = pairs.stream().map(Slf4jOutput::renamed).toList();
		if (!trySend(new ForwardedEvent(this.logger, event, someRenamed))
				&& !trySend(new ForwardedEvent(this.logger, event, allRenamed))) {
			// The other appenders can still write it.
			this.logger.callAppenders(original);
			throw new IllegalArgumentException(
					"the structured log format refuses it. Does the MDC have one of that format's own keys?");
		}
	}

	private boolean trySend(ForwardedEvent event) {
		boolean encodes = encodes(event);
		if (encodes) {
			this.logger.callAppenders(event);
		}
		return encodes;
	}

	private boolean encodes(ForwardedEvent event) {
		try {
			this.structured.forEach((encoder) -> encoder.encode(event));
			return true;
		}
		catch (RuntimeException ex) {
			return false;
		}
	}

}
