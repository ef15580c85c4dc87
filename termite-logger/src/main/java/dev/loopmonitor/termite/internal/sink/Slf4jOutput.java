package dev.loopmonitor.termite.internal.sink;

import java.util.LinkedHashMap;
import java.util.Map;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.MDC;
import org.slf4j.event.Level;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Writes to an SLF4J logger, with the data as key-value pairs.
 */
public record Slf4jOutput(Logger logger) implements Output {

	public static boolean isEnabled(Logger logger, Severity severity) {
		return logger.isEnabledForLevel(levelOf(severity));
	}

	/** Tells whether Logback's own classes may be used on this logger. */
	public static boolean isLogback(Logger logger) {
		return logger.getClass().getName().equals("ch.qos.logback.classic.Logger");
	}

	static Level levelOf(Severity severity) {
		if (severity == Severity.DEBUG) {
			return Level.DEBUG;
		}
		if (severity == Severity.INFO) {
			return Level.INFO;
		}
		return (severity == Severity.WARN) ? Level.WARN : Level.ERROR;
	}

	static Map<String, @Nullable Object> pairsOf(Event event) {
		Map<String, @Nullable Object> fields = event.fields();
		Map<String, @Nullable Object> pairs = new LinkedHashMap<>(
				(fields != null) ? fields : Map.of("data", event.data()));
		Origin origin = event.origin();
		if (origin.component() != null) {
			pairs.putIfAbsent("component", origin.component());
		}
		if (origin.namesApplication()) {
			pairs.putIfAbsent("application", origin.application());
		}
		return pairs;
	}

	@Override
	public void write(Event event, LineFormat format) {
		if (isLogback(this.logger)) {
			ForwardedEvent.send(this.logger, event);
			return;
		}
		// SLF4J has no way to name the thread or MDC, so this thread takes on both.
		Thread thread = Thread.currentThread();
		String ownName = thread.getName();
		try {
			thread.setName(event.threadName());
			if (event.mdc() != null) {
				MDC.setContextMap(event.mdc());
			}
			LoggingEventBuilder builder = this.logger.atLevel(levelOf(event.severity()));
			for (Map.Entry<String, @Nullable Object> pair : pairsOf(event).entrySet()) {
				builder = builder.addKeyValue(pair.getKey(), pair.getValue());
			}
			builder.setCause(event.thrown()).log(event.headline());
		}
		finally {
			MDC.clear();
			thread.setName(ownName);
		}
	}

}
