package dev.loopmonitor.termite;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The loggers that started appenders have to themselves. This stands apart from
 * {@link TermiteAppender}, which cannot be loaded without Logback. Any thread may call
 * it.
 */
final class AppenderLoggers {

	private static final Set<Dispatcher> loggers = ConcurrentHashMap.newKeySet();

	private AppenderLoggers() {
	}

	static void add(Dispatcher logger) {
		loggers.add(logger);
	}

	static void remove(Dispatcher logger) {
		loggers.remove(logger);
	}

	static List<TermiteLogger> views() {
		return loggers.stream().map((logger) -> new TermiteLogger(logger, logger.context.origin(), true)).toList();
	}

}
