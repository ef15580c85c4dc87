package dev.loopmonitor.benchmarks.termite;

import java.io.Flushable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.FileAppender;
import ch.qos.logback.core.util.FileSize;
import dev.loopmonitor.benchmarks.harness.Bursts;
import dev.loopmonitor.termite.Level;
import dev.loopmonitor.termite.SinkSettings;
import dev.loopmonitor.termite.TermiteLogger;
import org.slf4j.LoggerFactory;

/**
 * A logger that writes the level, time, process id, message and three fields to a file.
 * Each has a queue of 16,384 events, and buffers its writes.
 */
interface Subject {

	Duration PATIENCE = Duration.ofSeconds(10);

	/** Logs {@link Bursts#BATCH} events, about orders with consecutive numbers. */
	void logBatch(int firstOrder);

	/** Waits until the file has all the events since the start. */
	void settle(long events) throws IOException;

	static Subject of(Kind kind, Path file) {
		return switch (kind) {
			case TERMITE -> new Termite(SinkSettings.file(file).withPrefix().withData(), () -> {
			});
			case COPIED -> new Copying(SinkSettings.file(file).withPrefix().withData());
			case SLF4J -> {
				Peer.Appender appender = new Peer.Appender(file);
				Peer.logger("forwarded", appender);
				yield new Termite(SinkSettings.of("slf4j").with("logger", "forwarded"), appender);
			}
			case LOGBACK -> new Peer(file);
		};
	}

	enum Kind {

		TERMITE("Termite to a file"), COPIED("Termite to a file, with a map to copy"), SLF4J("Termite through SLF4J"),
		LOGBACK("Logback's `AsyncAppender`");

		final String title;

		Kind(String title) {
			this.title = title;
		}

	}

	class Termite implements Subject {

		final TermiteLogger logger;

		private final Flushable behind;

		Termite(SinkSettings sink, Flushable behind) {
			this.logger = TermiteLogger.builder().level(Level.INFO).sinks(sink).build();
			this.behind = behind;
		}

		@Override
		public void logBatch(int firstOrder) {
			for (int order = firstOrder; order < firstOrder + Bursts.BATCH; order++) {
				this.logger.info("order placed", Map.of("order", order, "route", "orders", "paid", true));
			}
		}

		@Override
		public void settle(long events) throws IOException {
			this.logger.flush(PATIENCE);
			this.behind.flush();
		}

	}

	/** Passes a mutable map, which Termite has to copy. */
	final class Copying extends Termite {

		private final Map<String, Object> data = new LinkedHashMap<>(Map.of("route", "orders", "paid", true));

		Copying(SinkSettings sink) {
			super(sink, () -> {
			});
		}

		@Override
		public void logBatch(int firstOrder) {
			for (int order = firstOrder; order < firstOrder + Bursts.BATCH; order++) {
				this.data.put("order", order);
				this.logger.info("order placed", this.data);
			}
		}

	}

	/** Logback's AsyncAppender, set to discard nothing. */
	final class Peer implements Subject {

		private static final LoggerContext CONTEXT = (LoggerContext) LoggerFactory.getILoggerFactory();

		private final Appender appender;

		private final Logger logger;

		Peer(Path file) {
			this.appender = new Appender(file);
			AsyncAppender async = new AsyncAppender();
			async.setContext(CONTEXT);
			async.setQueueSize(16_384);
			async.setDiscardingThreshold(0);
			async.addAppender(this.appender);
			async.start();
			this.logger = logger("shop", async);
		}

		static Logger logger(String name, ch.qos.logback.core.Appender<ILoggingEvent> appender) {
			Logger logger = CONTEXT.getLogger(name);
			logger.setLevel(ch.qos.logback.classic.Level.INFO);
			logger.setAdditive(false);
			logger.addAppender(appender);
			return logger;
		}

		@Override
		public void logBatch(int firstOrder) {
			for (int order = firstOrder; order < firstOrder + Bursts.BATCH; order++) {
				this.logger.atInfo()
					.addKeyValue("order", order)
					.addKeyValue("route", "orders")
					.addKeyValue("paid", true)
					.log("order placed");
			}
		}

		@Override
		public void settle(long events) throws IOException {
			long start = System.nanoTime();
			while (this.appender.appended.getAcquire() < events && System.nanoTime() - start < PATIENCE.toNanos()) {
				LockSupport.parkNanos(20_000);
			}
			this.appender.flush();
		}

		static final class Appender extends FileAppender<ILoggingEvent> implements Flushable {

			final AtomicLong appended = new AtomicLong();

			Appender(Path file) {
				PatternLayoutEncoder layout = new PatternLayoutEncoder();
				layout.setContext(CONTEXT);
				layout.setPattern("%.-1level, [%d{yyyy-MM-dd'T'HH:mm:ss.SSS} #" + ProcessHandle.current().pid()
						+ "] %5level -- : %msg %kvp%n");
				layout.start();
				setContext(CONTEXT);
				setName("file");
				setFile(file.toString());
				setEncoder(layout);
				setImmediateFlush(false);
				setBufferSize(new FileSize(64 * 1024));
				start();
			}

			@Override
			protected void append(ILoggingEvent event) {
				super.append(event);
				this.appended.setRelease(this.appended.getPlain() + 1);
			}

			@Override
			public void flush() throws IOException {
				getOutputStream().flush();
			}

		}

	}

}
