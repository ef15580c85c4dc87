package dev.loopmonitor.termite.internal.sink;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.MDC;
import org.slf4j.event.KeyValuePair;
import org.slf4j.event.Level;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Writes to an SLF4J logger, with the data as key-value pairs.
 */
public final class Slf4jOutput implements Output {

	private static final String RENAMED_PREFIX = "data_";

	/** The top-level names of Spring Boot's ECS and Logstash formats. */
	private static final Pattern RESERVED = Pattern.compile("@timestamp|@version|message|tags|level|level_value"
			+ "|logger_name|thread_name|stack_trace|(log|process|service|error|ecs)(\\..*)?");

	private final Logger logger;

	/** Lasts for one batch, so that a change to Logback's configuration is noticed. */
	private @Nullable LogbackForwarder logback;

	public Slf4jOutput(Logger logger) {
		this.logger = logger;
	}

	public Logger logger() {
		return this.logger;
	}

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

	private static List<KeyValuePair> pairsOf(Event event) {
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
		List<KeyValuePair> list = new ArrayList<>(pairs.size());
		pairs.forEach((key, value) -> list.add(new KeyValuePair(key, value)));
		return list;
	}

	/** Returns the pair under a key that no structured format uses or nests. */
	static KeyValuePair renamed(KeyValuePair pair) {
		return new KeyValuePair(RENAMED_PREFIX + pair.key.replace('.', '_'), pair.value);
	}

	/**
	 * Spring Boot tells the logging system of a structured format in these properties.
	 */
	private static boolean isStructured() {
		return !System.getProperty("CONSOLE_LOG_STRUCTURED_FORMAT", "").isEmpty()
				|| !System.getProperty("FILE_LOG_STRUCTURED_FORMAT", "").isEmpty();
	}

	@Override
	public void flush() {
		this.logback = null;
	}

	@Override
	public void write(Event event, LineFormat format) {
		if (isLogback(this.logger)) {
			if (this.logback == null) {
				this.logback = new LogbackForwarder(this.logger);
			}
			this.logback.send(event, pairsOf(event));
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
			// Another logging system cannot be asked which keys it would refuse.
			boolean structured = isStructured();
			for (KeyValuePair pair : pairsOf(event)) {
				KeyValuePair safe = (structured && RESERVED.matcher(pair.key).matches()) ? renamed(pair) : pair;
				builder = builder.addKeyValue(safe.key, safe.value);
			}
			builder.setCause(event.thrown()).log(event.headline());
		}
		finally {
			MDC.clear();
			thread.setName(ownName);
		}
	}

}
