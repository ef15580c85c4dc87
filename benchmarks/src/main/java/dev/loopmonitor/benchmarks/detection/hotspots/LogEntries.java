package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import org.slf4j.LoggerFactory;

/** Keeps the monitor's warnings, in the service's JVM. */
final class LogEntries extends AppenderBase<ILoggingEvent> {

	private final Queue<Entry> entries = new ConcurrentLinkedQueue<>();

	void attach() {
		start();
		((Logger) LoggerFactory.getLogger("dev.loopmonitor")).addAppender(this);
	}

	@Override
	protected void append(ILoggingEvent event) {
		if (event.getLevel().isGreaterOrEqual(Level.WARN)) {
			this.entries.add(new Entry(System.currentTimeMillis(), event.getLoggerName(),
					event.getFormattedMessage().lines().findFirst().orElse("")));
		}
	}

	List<Entry> all() {
		return List.copyOf(this.entries);
	}

	/** An entry's first line, and when it was written. */
	record Entry(long epochMillis, String logger, String headline) {

		boolean namesCulprit() {
			return this.headline.contains("[culprit ");
		}

		boolean names(Fault fault) {
			return List.of(this.headline.split(" ", -1)).stream().anyMatch(fault::isAt);
		}

	}

}
