package dev.loopmonitor.termite;

import java.util.Map;
import java.util.Set;

import dev.loopmonitor.termite.internal.Companion;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.Slf4jOutput;
import org.slf4j.Logger;

/**
 * Finds the sinks that an SLF4J logger does not reach, and logs to those. Any thread but
 * an event loop may call it.
 */
final class SinkCompanion implements Companion {

	private final Dispatcher dispatcher;

	private final Origin origin;

	private final Logger logger;

	SinkCompanion(Dispatcher dispatcher, Origin origin, Logger logger) {
		this.dispatcher = dispatcher;
		this.origin = origin;
		this.logger = logger;
		dispatcher.accompanied.add(logger.getName());
	}

	@Override
	public void log(Severity severity, String message, Map<String, ?> data) {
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
		return Slf4jOutput.isLogback(this.logger) ? LogbackReach.of(this.logger, severity) : Destinations.CONSOLE;
	}

	@Override
	public void close() {
		this.dispatcher.accompanied.remove(this.logger.getName());
	}

}
