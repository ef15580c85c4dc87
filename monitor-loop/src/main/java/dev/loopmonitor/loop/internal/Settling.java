package dev.loopmonitor.loop.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;

/**
 * Waits until the work that the loops have in hand is either done or known as a stall.
 * This draws the line at each end of a test without comparing clocks: a span that is a
 * millisecond old when a test ends may yet become a stall, and belongs to that test.
 */
final class Settling {

	/**
	 * The verdict on an open stall is taken as final at this age, or at two thresholds.
	 */
	private static final long FINAL_AGE_NANOS = TimeUnit.SECONDS.toNanos(1);

	private Settling() {
	}

	static void await(GroupRegistry groups) throws InterruptedException {
		long threshold = groups.thresholdNanos();
		long finalAge = Math.max(FINAL_AGE_NANOS, 2 * threshold);
		Map<WatchedLoop, Long> unsettled = new HashMap<>();
		for (WatchedGroup group : groups.all()) {
			for (LoopSlot slot : group.liveSlots()) {
				WatchedLoop loop = slot.source();
				if (loop != null) {
					unsettled.put(loop, loop.now());
				}
			}
		}
		long deadline = System.nanoTime() + 2 * finalAge;
		while (true) {
			unsettled.entrySet().removeIf((loop) -> isSettled(loop.getKey(), loop.getValue() + threshold, finalAge));
			if (unsettled.isEmpty() || System.nanoTime() - deadline > 0) {
				return;
			}
			Thread.sleep(1);
		}
	}

	private static boolean isSettled(WatchedLoop loop, long pollAfter, long finalAge) {
		Integer pending = loop.pendingTasks();
		long span = loop.spanStart();
		if (span == SpanRecorder.IDLE) {
			return pending == null || pending == 0 || loop.isRetired();
		}
		// A loop that is never idle has done its earlier work once it has polled again.
		long stretch = loop.stretchStart();
		return loop.now() - span > finalAge
				|| (stretch != SpanRecorder.IDLE && stretch - pollAfter > 0 && stretch != span);
	}

}
