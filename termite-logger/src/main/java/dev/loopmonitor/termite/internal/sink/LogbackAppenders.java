package dev.loopmonitor.termite.internal.sink;

import java.util.LinkedHashSet;
import java.util.Set;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.spi.AppenderAttachable;
import org.jspecify.annotations.Nullable;

/**
 * Finds the appenders that a Logback logger writes to. It does not ask their filters.
 */
public final class LogbackAppenders {

	private LogbackAppenders() {
	}

	/** Returns those that are started, including those inside other appenders. */
	public static Set<Appender<?>> of(org.slf4j.Logger start) {
		Set<Appender<?>> found = new LinkedHashSet<>();
		for (Logger logger = (Logger) start; logger != null; logger = parent(logger)) {
			addAll(logger, found);
		}
		return found;
	}

	private static void addAll(AppenderAttachable<?> owner, Set<Appender<?>> found) {
		owner.iteratorForAppenders().forEachRemaining((appender) -> {
			if (appender.isStarted() && found.add(appender) && appender instanceof AppenderAttachable<?> wrapper) {
				addAll(wrapper, found);
			}
		});
	}

	private static @Nullable Logger parent(Logger logger) {
		String name = logger.getName();
		if (!logger.isAdditive() || name.equals(Logger.ROOT_LOGGER_NAME)) {
			return null;
		}
		int dot = name.lastIndexOf('.');
		return logger.getLoggerContext().getLogger((dot >= 0) ? name.substring(0, dot) : Logger.ROOT_LOGGER_NAME);
	}

}
