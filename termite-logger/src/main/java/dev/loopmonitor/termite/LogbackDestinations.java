package dev.loopmonitor.termite;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.FileAppender;
import ch.qos.logback.core.spi.AppenderAttachable;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.Channel;
import org.jspecify.annotations.Nullable;

/**
 * Finds the places that a Logback logger writes to, under the names of Termite's
 * channels. It does not ask the appenders' filters.
 */
final class LogbackDestinations {

	private final Set<String> places = new HashSet<>();

	private final Set<Appender<?>> seen = new HashSet<>();

	private final Severity severity;

	private LogbackDestinations(Severity severity) {
		this.severity = severity;
	}

	static Set<String> of(org.slf4j.Logger start, Severity severity) {
		LogbackDestinations reach = new LogbackDestinations(severity);
		for (Logger logger = (Logger) start; logger != null; logger = next(logger)) {
			logger.iteratorForAppenders().forEachRemaining(reach::add);
		}
		return reach.places;
	}

	private static @Nullable Logger next(Logger logger) {
		String name = logger.getName();
		if (!logger.isAdditive() || name.equals(Logger.ROOT_LOGGER_NAME)) {
			return null;
		}
		int dot = name.lastIndexOf('.');
		return logger.getLoggerContext().getLogger((dot >= 0) ? name.substring(0, dot) : Logger.ROOT_LOGGER_NAME);
	}

	private void add(Appender<?> appender) {
		if (!appender.isStarted() || !this.seen.add(appender)) {
			return;
		}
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
		else if (appender instanceof AppenderAttachable<?> wrapper) {
			wrapper.iteratorForAppenders().forEachRemaining(this::add);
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
