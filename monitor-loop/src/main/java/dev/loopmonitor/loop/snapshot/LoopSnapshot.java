package dev.loopmonitor.loop.snapshot;

import java.time.Duration;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * One loop. Immutable. What is unknown is null, as the busy figures and the current span
 * are in probe mode.
 *
 * @param name the loop's name, which is usually its thread's
 * @param busyRatio the share of the last five seconds or so that it spent in spans
 * @param busy all its time in spans, the open one included
 * @param currentSpan the age of the open span, or zero
 * @param pendingTasks how many tasks wait for it
 * @param lag the longest that work has had to wait for it in the last 15 seconds or so
 * @param stalled all its time in stalls, the open one included
 * @param blocked all its time in spans in which it neither ran nor waited for a CPU or a
 * collection, up to a second ago
 * @param blockedRatio the share of the last five seconds or so that it spent so
 */
public record LoopSnapshot(String name, @Nullable Double busyRatio, @Nullable Duration busy,
		@Nullable Duration currentSpan, @Nullable Integer pendingTasks, Duration lag, Duration stalled,
		@Nullable Duration blocked, @Nullable Double blockedRatio) {

	/**
	 * Creates a snapshot.
	 * @since 0.2.0
	 */
	public LoopSnapshot {
		Objects.requireNonNull(name, "name");
	}

	/** Creates the snapshot of a loop whose blocked time is unknown. */
	public LoopSnapshot(String name, @Nullable Double busyRatio, @Nullable Duration busy,
			@Nullable Duration currentSpan, @Nullable Integer pendingTasks, Duration lag, Duration stalled) {
		this(name, busyRatio, busy, currentSpan, pendingTasks, lag, stalled, null, null);
	}

}
