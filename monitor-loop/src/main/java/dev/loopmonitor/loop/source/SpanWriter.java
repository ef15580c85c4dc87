package dev.loopmonitor.loop.source;

import java.util.function.IntSupplier;

/**
 * Marks the spans of one loop. Get one from {@link SpanSource}; do not implement it.
 * <p>
 * Only the loop's own thread calls these methods, but for {@link #countPendingTasksWith}.
 * They never block or throw, and marking a span allocates nothing.
 *
 * @since 0.2.0
 */
public interface SpanWriter {

	/** Notes that the calling thread now runs the loop. */
	void started();

	/** Ends the open span, if there is one, and starts another, with one clock read. */
	void next();

	/**
	 * Notes how long the task of the open span had been due when it started, such as a
	 * timer that fires late. It counts as lag.
	 */
	void waited(long nanos);

	/** Ends the open span, if there is one. Call it before the loop polls or sleeps. */
	void idle();

	/**
	 * Notes that the loop is about to poll for I/O. If it returns true, a stall has just
	 * ended and this one poll should not wait: what it finds has then waited for the
	 * stall.
	 */
	boolean beforePoll();

	/** Ends the open span, and notes that the loop has stopped for good. */
	void retire();

	/** Notes that the loop has gained or lost a channel that accepts connections. */
	void serverChannel(boolean gained);

	/** Sets how other threads count the tasks that wait. Any thread may call it. */
	void countPendingTasksWith(IntSupplier pendingTasks);

}
