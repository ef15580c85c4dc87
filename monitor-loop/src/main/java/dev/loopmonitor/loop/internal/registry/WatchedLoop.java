package dev.loopmonitor.loop.internal.registry;

import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.recording.StallQueue;
import dev.loopmonitor.loop.internal.recording.WakeUpSignal;
import org.jspecify.annotations.Nullable;

/**
 * What the watchdog and the snapshots read of one loop, whether it is timed or probed.
 * Times are in the loop's own time base, and {@link SpanRecorder#IDLE} stands for none.
 */
public interface WatchedLoop {

	/** Returns the loop's time base. */
	LongSupplier ticker();

	default long now() {
		return ticker().getAsLong();
	}

	/** Returns the loop's thread, or null while it has none. */
	@Nullable Thread thread();

	/** Returns when the open span began, or when the waiting probe was sent. */
	long spanStart();

	/** Returns when the open stretch of short spans began. */
	long stretchStart();

	/** Returns the queue that holds the loop's finished stalls. */
	StallQueue stalls();

	/** Returns the time spent in spans since watching began, or -1 if it is unknown. */
	long busyNanos();

	long lagNanos(long windowNanos);

	@Nullable Integer pendingTasks();

	@Nullable String transport();

	/** Tells whether the loop is known to accept connections. */
	default boolean acceptsConnections() {
		return false;
	}

	/** Returns which request the loop is in, or null if its requests are not followed. */
	default @Nullable RequestScope requests() {
		return null;
	}

	default void setThreshold(long nanos) {
		stalls().thresholdNanos(nanos);
	}

	/** Has the loop raise a signal when it next has work. Returns false if it cannot. */
	default boolean raiseAtNextSpan(WakeUpSignal signal) {
		return false;
	}

	boolean isRetired();

	/** Lets go of the loop. */
	void release();

}
