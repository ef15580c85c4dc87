package dev.loopmonitor.termite;

import java.util.Map;
import java.util.Set;

import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.Slf4jOutput;
import org.slf4j.Logger;

/**
 * Copies the events of one SLF4J logger to those sinks of a {@link TermiteLogger} that
 * the SLF4J logger does not already reach, so that no place gets an event twice. Its
 * owner passes it each event that it gives to the SLF4J logger. Any thread but an event
 * loop may call it, since it inspects Logback's configuration.
 *
 * @since 0.2.0
 * @see TermiteLogger#mirror(Logger)
 */
public final class Slf4jMirror implements AutoCloseable {

	private final Dispatcher dispatcher;

	private final Origin origin;

	private final Logger logger;

	Slf4jMirror(Dispatcher dispatcher, Origin origin, Logger logger) {
		this.dispatcher = dispatcher;
		this.origin = origin;
		this.logger = logger;
		dispatcher.mirrored.add(logger.getName());
	}

	/**
	 * Logs to the sinks that the SLF4J logger does not reach. Syslog gets only the first
	 * line, since it would make a record of each, and repeat the data in all.
	 */
	public void log(Level level, String message, Map<String, ?> data) {
		Severity severity = level.severity();
		if (!this.dispatcher.threshold.admits(severity)) {
			return;
		}
		Set<String> reached = reached(severity);
		Routing routing = this.dispatcher.routing();
		long wanted = routing.own & routing.where((route) -> !reached.contains(route.channel().name()));
		long syslog = routing.where((route) -> route.channel().name().startsWith(Destinations.SYSLOG));
		this.dispatcher.log(this.origin, severity, message, data, null, wanted & ~syslog);
		this.dispatcher.log(this.origin, severity, message.lines().findFirst().orElse(""), data, null, wanted & syslog);
	}

	private Set<String> reached(Severity severity) {
		if (!Slf4jOutput.isEnabled(this.logger, severity)) {
			return Set.of();
		}
		// Of another logging system nothing is known, but most write to the console.
		return Slf4jOutput.isLogback(this.logger) ? LogbackDestinations.of(this.logger, severity)
				: Destinations.CONSOLE;
	}

	/** Lets a {@link TermiteAppender} take the SLF4J logger's events again. */
	@Override
	public void close() {
		this.dispatcher.mirrored.remove(this.logger.getName());
	}

}
