package dev.loopmonitor.termite;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.sink.Channel;
import dev.loopmonitor.termite.internal.sink.Output;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Adds to loggers that are in use. One lock serves all, since a cycle can span them.
 */
final class ExtraLoggers {

	private ExtraLoggers() {
	}

	static synchronized void add(Dispatcher logger, String name, Output output, LineFormat format,
			@Nullable Logger levelSource) {
		checkRoom(logger);
		try {
			Channel channel = new Channel(name, output, List.of(format), logger.routing().size(), logger.context);
			channel.start();
			logger.reroute(
					(routing) -> routing.with(new Routing.Route(channel, 0, Setting.ABOVE_ALL, levelSource, true)));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	static synchronized void chain(Dispatcher logger, Dispatcher next) {
		checkRoom(logger);
		if (reaches(next, logger)) {
			throw new IllegalArgumentException("These loggers would pass events to each other for ever");
		}
		logger.reroute((routing) -> routing.with(next));
	}

	private static boolean reaches(Dispatcher from, Dispatcher to) {
		return from == to || List.of(from.routing().chained).stream().anyMatch((next) -> reaches(next, to));
	}

	private static void checkRoom(Dispatcher logger) {
		if (logger.isClosed()) {
			throw new IllegalStateException("The logger is closed");
		}
		if (logger.routing().size() + logger.routing().chained.length >= Routing.MAX_SINKS) {
			throw new IllegalStateException("A logger has at most " + Routing.MAX_SINKS + " sinks and extra loggers");
		}
	}

}
