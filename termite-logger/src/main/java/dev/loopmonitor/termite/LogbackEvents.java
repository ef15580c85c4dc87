package dev.loopmonitor.termite;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.Context;
import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.support.Snapshot;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.ForwardedEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;

/**
 * Turns Logback's events into Termite's.
 */
final class LogbackEvents {

	/**
	 * Leaves the application, component and fields to the logger that takes the event.
	 */
	static final Origin PLAIN = new Origin(LogbackEvents.class, "", null, Map.of());

	private LogbackEvents() {
	}

	/**
	 * Converts an event. Its data is the MDC, overlaid by its key-value pairs.
	 * @param origin applies unless the event is one of Termite's own
	 * @param loggerField the key under which to add the logger's name, if any
	 */
	static Event convert(ILoggingEvent event, Origin origin, @Nullable String loggerField) {
		Map<@Nullable String, @Nullable Object> data = new LinkedHashMap<>();
		if (loggerField != null) {
			data.put(loggerField, event.getLoggerName());
		}
		Map<String, String> mdc = event.getMDCPropertyMap();
		if (mdc != null) {
			data.putAll(mdc);
		}
		Event original = (event instanceof ForwardedEvent forwarded) ? forwarded.original() : null;
		if (original != null) {
			Map<String, @Nullable Object> fields = original.fields();
			data.putAll((fields != null) ? fields : Map.of("data", original.data()));
		}
		else {
			List<KeyValuePair> pairs = event.getKeyValuePairs();
			for (int i = 0; pairs != null && i < pairs.size(); i++) {
				data.put(pairs.get(i).key, pairs.get(i).value);
			}
		}
		Snapshot snapshot = new Snapshot(EventFactory.MAX_DATA_BYTES);
		Map<String, @Nullable Object> copy = snapshot.copyMap(data);
		if (original != null) {
			return new Event(original.origin(), original.severity(), original.micros(), original.threadId(),
					original.threadName(), original.message(), original.thrown(), copy, null, 0,
					Event.weigh(original.message(), original.thrown()) + snapshot.bytes());
		}
		String message = (event.getFormattedMessage() != null) ? event.getFormattedMessage() : "";
		IThrowableProxy proxy = event.getThrowableProxy();
		Throwable thrown = (proxy instanceof ThrowableProxy live) ? live.getThrowable() : null;
		if (proxy != null && thrown == null) {
			message = message + "\n" + ThrowableProxyUtil.asString(proxy);
		}
		// Behind an AsyncAppender, only the name of the caller's thread is left.
		Thread thread = Thread.currentThread();
		boolean own = thread.getName().equals(event.getThreadName());
		return new Event(origin, severityOf(event), Event.micros(event.getInstant()),
				own ? thread.getId() : Event.UNKNOWN_THREAD, String.valueOf(event.getThreadName()), message, thrown,
				copy, null, 0, Event.weigh(message, thrown) + snapshot.bytes());
	}

	static Severity severityOf(ILoggingEvent event) {
		if (event instanceof ForwardedEvent forwarded) {
			return forwarded.original().severity();
		}
		return switch (event.getLevel().toInt()) {
			case ch.qos.logback.classic.Level.ERROR_INT -> Severity.ERROR;
			case ch.qos.logback.classic.Level.WARN_INT -> Severity.WARN;
			case ch.qos.logback.classic.Level.INFO_INT -> Severity.INFO;
			default -> Severity.DEBUG;
		};
	}

	static Ecology ecology(@Nullable String location) {
		return (location != null) ? Ecology.builder().requiredFile(location).read() : Ecology.shared();
	}

	/** Returns the name that Spring Boot gives to the logging system, if it does. */
	static @Nullable String applicationName(Context context) {
		String name = context.getProperty("APPLICATION_NAME");
		name = (name != null) ? name : System.getProperty("APPLICATION_NAME");
		return (name != null && !name.isBlank()) ? name : null;
	}

}
