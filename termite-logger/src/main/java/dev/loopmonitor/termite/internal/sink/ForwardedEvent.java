package dev.loopmonitor.termite.internal.sink;

import java.util.List;
import java.util.Map;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.LoggingEvent;
import dev.loopmonitor.termite.internal.line.Event;
import org.slf4j.event.KeyValuePair;

/**
 * A Termite event on its way through Logback, with the time, thread and MDC of the call.
 * Its class lets Termite's appender know it again, on whatever thread.
 */
public final class ForwardedEvent extends LoggingEvent {

	private final Event original;

	ForwardedEvent(Logger logger, Event event, List<KeyValuePair> pairs) {
		super(ForwardedEvent.class.getName(), logger, Level.convertAnSLF4JLevel(Slf4jOutput.levelOf(event.severity())),
				event.headline(), event.thrown(), null);
		this.original = event;
		setInstant(event.time());
		setThreadName(event.threadName());
		setMDCPropertyMap((event.mdc() != null) ? event.mdc() : Map.of());
		// The writer's stack would name the wrong caller.
		setCallerData(new StackTraceElement[0]);
		pairs.forEach(this::addKeyValuePair);
	}

	public Event original() {
		return this.original;
	}

}
