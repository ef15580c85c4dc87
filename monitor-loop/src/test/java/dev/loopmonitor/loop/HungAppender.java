package dev.loopmonitor.loop;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import org.slf4j.LoggerFactory;

/**
 * Hangs the monitor's log until it is released. It has no lock, so every thread that logs
 * gets in and is counted.
 */
final class HungAppender extends UnsynchronizedAppenderBase<ILoggingEvent> implements AutoCloseable {

	private final Logger logger = (Logger) LoggerFactory.getLogger("dev.loopmonitor");

	private final CountDownLatch released = new CountDownLatch(1);

	private final AtomicInteger callers = new AtomicInteger();

	private final List<String> messages = new CopyOnWriteArrayList<>();

	HungAppender() {
		start();
		this.logger.addAppender(this);
	}

	@Override
	protected void append(ILoggingEvent event) {
		this.callers.incrementAndGet();
		Latches.await(this.released);
		this.messages.add(event.getFormattedMessage());
		this.callers.decrementAndGet();
	}

	/** Returns how many threads are in the appender now. */
	int callers() {
		return this.callers.get();
	}

	List<String> messages() {
		return this.messages;
	}

	void release() {
		this.released.countDown();
	}

	@Override
	public void close() {
		this.logger.detachAppender(this);
		release();
	}

}
