package dev.loopmonitor.loop.reader;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

/**
 * A live view of the figures kept under one loop's name. Any thread but an event loop's
 * may call it.
 *
 * @since 0.2.0
 */
public interface LoopReader {

	/** The name that holds the totals of ended loops whose own names were given up. */
	String RETIRED = "retired";

	String name();

	/** Returns the loop's thread, or null before it starts and after it ends. */
	@Nullable Thread thread();

	/** Returns the time in spans, the open one included. */
	long busyNanos();

	/** Returns the time in spans that it spent blocked, or -1 if that cannot be told. */
	long blockedNanos();

	/** Returns the time in stalls, an open one included. */
	long stalledNanos();

	/** Returns the age of the open span, or how long the probe has waited. */
	long currentSpanNanos();

	/**
	 * Returns the longest that work had to wait in the last window, of up to 2 minutes.
	 */
	long lagNanos(Duration window);

	/** Returns how many tasks wait, or null if the loop does not tell. */
	@Nullable Integer pendingTasks();

}
