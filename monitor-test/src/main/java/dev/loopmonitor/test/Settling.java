package dev.loopmonitor.test;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.internal.MonitorRuntime;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.LoopSource;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;

/**
 * Waits until the work that the loops have in hand is either done or known as a stall.
 * This draws the line at each end of a test without comparing clocks: a span that is a
 * millisecond old when a test ends may yet become a stall, and belongs to that test.
 */
final class Settling {

	private static final Duration MONITOR_PATIENCE = Duration.ofSeconds(30);

	private static final long MIN_RIPE_NANOS = TimeUnit.SECONDS.toNanos(1);

	private final LoopMonitor monitor;

	private final long thresholdNanos;

	/** The age at which the verdict on an open stall is taken as final. */
	private final long ripeNanos;

	Settling(LoopMonitor monitor, Duration threshold) {
		this.monitor = monitor;
		this.thresholdNanos = threshold.toNanos();
		this.ripeNanos = Math.max(MIN_RIPE_NANOS, 2 * this.thresholdNanos);
	}

	void await() throws InterruptedException {
		// Twice, because a loop looks idle for a moment between taking a task and running
		// it, and because a probed loop shows nothing until the watchdog has probed it.
		for (int pass = 0; pass < 2; pass++) {
			awaitLoops();
			if (!this.monitor.catchUp(MONITOR_PATIENCE)) {
				throw new IllegalStateException("Cannot tell whether a loop stalled: the monitor has been closed, or it"
						+ " or one of its listeners did not answer in " + MONITOR_PATIENCE.toSeconds() + " s.");
			}
		}
	}

	private void awaitLoops() throws InterruptedException {
		List<Loop> unsettled = new ArrayList<>();
		for (WatchedGroup group : MonitorRuntime.of(this.monitor).groups().all()) {
			for (LoopSlot slot : group.liveSlots()) {
				LoopSource source = slot.source();
				if (source != null) {
					unsettled.add(new Loop(source, source.now()));
				}
			}
		}
		long deadline = System.nanoTime() + 2 * this.ripeNanos;
		unsettled.removeIf(this::isSettled);
		while (!unsettled.isEmpty() && System.nanoTime() - deadline < 0) {
			Thread.sleep(1);
			unsettled.removeIf(this::isSettled);
		}
	}

	private boolean isSettled(Loop loop) {
		LoopSource source = loop.source();
		Integer pending = source.pendingTasks();
		long span = source.spanStart();
		if (span == SpanRecorder.IDLE) {
			return pending == null || pending == 0 || source.isRetired();
		}
		// A loop that is never idle has done its earlier work once it has polled again.
		long stretch = source.stretchStart();
		return source.now() - span > this.ripeNanos
				|| (stretch != SpanRecorder.IDLE && stretch - loop.since() > this.thresholdNanos && stretch != span);
	}

	private record Loop(LoopSource source, long since) {
	}

}
