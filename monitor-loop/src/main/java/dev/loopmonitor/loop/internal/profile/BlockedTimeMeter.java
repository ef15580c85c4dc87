package dev.loopmonitor.loop.internal.profile;

import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import org.jspecify.annotations.Nullable;

/**
 * Measures one timed loop's blocked time by subtraction: its time in spans, less its
 * thread's CPU time, its wait for a CPU and the JVM's pauses. The loop does nothing for
 * it. Polling uses the CPU outside spans, so the result errs low. Confined to the
 * watchdog.
 */
final class BlockedTimeMeter {

	/**
	 * The kernel adds a wait for a CPU only once it is over, so one interval can read
	 * high and the next low. A shortfall is carried on up to this much, so that they
	 * cancel.
	 */
	private static final long MAX_SHORTFALL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

	/** What is kept of a shortfall after an interval, so that polling builds up none. */
	private static final double SHORTFALL_KEPT = 0.75;

	/** The collectors round their pauses to this. */
	private static final long PAUSE_ROUNDING_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

	private final WatchedLoop loop;

	private @Nullable Thread thread;

	private long busy;

	private long cpu = -1;

	private long runQueue = -1;

	private long busyAtRound;

	private long gc;

	private long stopped;

	private long shortfall;

	BlockedTimeMeter(WatchedLoop loop) {
		this.loop = loop;
	}

	/**
	 * Takes a round in which the loop was active.
	 * @param busy its busy time so far
	 * @param gcNanos the round's collections
	 * @param stoppedNanos its other pauses of the whole process
	 * @param samplingNanos the time for which our own stacks stopped every thread
	 */
	void round(long busy, long gcNanos, long stoppedNanos, long samplingNanos, Diagnostics diagnostics) {
		long fresh = busy - this.busyAtRound;
		this.busyAtRound = busy;
		// A pause is wholly in a span or wholly outside, so one that does not fit was
		// outside.
		this.gc += (gcNanos <= fresh + PAUSE_ROUNDING_NANOS) ? gcNanos : 0;
		this.stopped += (stoppedNanos <= fresh) ? stoppedNanos : 0;
		this.stopped += Math.min(samplingNanos, fresh);
		Thread thread = this.loop.thread();
		if (this.thread == null && thread != null) {
			// The thread's clocks include what it did before it was watched.
			this.thread = thread;
			this.busy = this.loop.busyNanos();
			this.cpu = diagnostics.cpuNanos(thread);
			this.runQueue = diagnostics.runQueueNanos(thread);
		}
	}

	/**
	 * Returns the time since the last call.
	 * @param stolenPerCpu the time that a hypervisor takes for each nanosecond of CPU
	 * time
	 */
	LoopTime measure(Diagnostics diagnostics, DoubleSupplier stolenPerCpu) {
		Thread thread = this.thread;
		long busyNow = this.loop.busyNanos();
		long cpuNow = (thread != null) ? diagnostics.cpuNanos(thread) : -1;
		long runQueueNow = (thread != null) ? diagnostics.runQueueNanos(thread) : -1;
		long busy = Math.max(0, busyNow - this.busy);
		long cpu = (cpuNow >= 0 && this.cpu >= 0) ? cpuNow - this.cpu : -1;
		long runQueue = (runQueueNow >= 0 && this.runQueue >= 0) ? runQueueNow - this.runQueue : -1;
		long gc = Math.min(this.gc, busy);
		long off = busy - gc - this.stopped - cpu - Math.max(0, runQueue) - this.shortfall;
		this.busy = busyNow;
		this.cpu = cpuNow;
		this.runQueue = runQueueNow;
		this.gc = 0;
		this.stopped = 0;
		if (cpu < 0) {
			// A loop that has just ended has no clocks, so its last moments are left out.
			return this.loop.isRetired() ? LoopTime.NONE : new LoopTime(busy, 0, 0, gc, busy);
		}
		off -= (off > 0) ? Math.round(cpu * stolenPerCpu.getAsDouble()) : 0;
		this.shortfall = Math.round(SHORTFALL_KEPT * Math.min(MAX_SHORTFALL_NANOS, Math.max(0, -off)));
		long blocked = Math.max(0, off);
		return new LoopTime(busy, Math.min(cpu, busy - gc - blocked), blocked, gc, (runQueue >= 0) ? 0 : busy);
	}

}
