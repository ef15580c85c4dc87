package dev.loopmonitor.termite;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.FileAppender;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.Channel;
import dev.loopmonitor.termite.internal.sink.LogbackAppenders;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Finds the places that a Logback logger writes to, under the names of Termite's
 * channels. It does not ask the appenders' filters.
 */
final class LogbackDestinations {

	private final Set<String> places = new HashSet<>();

	private final Severity severity;

	private LogbackDestinations(Severity severity) {
		this.severity = severity;
	}

	static Set<String> of(Logger start, Severity severity) {
		LogbackDestinations destinations = new LogbackDestinations(severity);
		LogbackAppenders.of(start).forEach(destinations::add);
		return destinations.places;
	}

	private void add(Appender<?> appender) {
		if (appender instanceof ConsoleAppender<?>) {
			// The two streams usually end up in one place.
			this.places.addAll(Destinations.CONSOLE);
		}
		else if (appender instanceof FileAppender<?> file && file.getFile() != null) {
			this.places.add(Destinations.nameOf(Path.of(file.getFile())));
		}
		else if (appender instanceof TermiteAppender termite) {
			addSinksOf(termite.own());
		}
	}

	private void addSinksOf(@Nullable Dispatcher logger) {
		if (logger != null && logger.threshold.admits(this.severity)) {
			Routing routing = logger.routing();
			for (Channel channel : routing.channels) {
				if ((routing.routesFor(this.severity) & channel.routes()) != 0) {
					this.places.add(channel.name());
				}
			}
		}
	}

}
