package dev.loopmonitor.loop.internal.watchdog;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.jvm.Diagnostics;

/**
 * Measures pauses of the whole JVM. The collectors and the CPU quota report theirs. Any
 * other shows as the watchdog being held up, unless it was only waiting for a CPU.
 */
final class PauseMeter {

	/** Timers on a healthy machine are late by less than this. */
	private static final long NOISE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

	/** The collectors round their pauses to this. */
	private static final long GC_ROUNDING_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

	private final Diagnostics diagnostics;

	private final Rise gc;

	private final Rise runQueue;

	private final Rise throttled;

	private final Rise ownCpu;

	/** The lateness since the run queue was read, which explains part of its rise. */
	private long lateSinceReading;

	/**
	 * Whether the quota ran out lately. It can stop one CPU while the watchdog runs on
	 * another.
	 */
	private boolean throttling;

	private boolean throttledSinceReset;

	PauseMeter(Diagnostics diagnostics) {
		this.diagnostics = diagnostics;
		this.gc = new Rise(diagnostics::gcNanos);
		this.runQueue = new Rise(diagnostics::ownRunQueueNanos);
		this.throttled = new Rise(diagnostics::throttledNanos);
		this.ownCpu = new Rise(() -> diagnostics.cpuNanos(Thread.currentThread()));
	}

	/**
	 * Returns the pauses since the last round.
	 * @param workedNanos how long that round took
	 * @param sleptNanos how long the watchdog then meant to sleep
	 * @param lateNanos how much longer it did
	 */
	JvmPauses measure(long workedNanos, long sleptNanos, long lateNanos, boolean anyActive) {
		// Read in an idle round too, or its collections would excuse the next stall.
		return measure(this.gc.take(), workedNanos, sleptNanos, lateNanos, anyActive);
	}

	/**
	 * Returns the pauses since a sleep should have ended. Those before met no span, and
	 * must excuse none.
	 * @param sinceDue the time since then
	 */
	JvmPauses measureAfterSleep(LongSupplier sinceDue, boolean anyActive) {
		long gc = this.gc.take();
		long late = sinceDue.getAsLong();
		if (gc > late + GC_ROUNDING_NANOS) {
			// Some came during the sleep. One that came after it held the watchdog up,
			// and not in the run queue.
			gc = (late > GC_ROUNDING_NANOS) ? Math.max(0, late - peekRunQueue()) : 0;
		}
		return measure(gc, 0, 0, late, anyActive);
	}

	private JvmPauses measure(long gc, long workedNanos, long sleptNanos, long lateNanos, boolean anyActive) {
		// The watchdog allocates as it works, so ZGC and Shenandoah hold it up as they do
		// the loops.
		long heldAtWork = this.diagnostics.hasConcurrentCollector() ? Math.max(0, workedNanos - this.ownCpu.take()) : 0;
		long held = lateNanos + heldAtWork - gc;
		// A quota can stop the watchdog at work too, and the kernel sums it over the
		// CPUs.
		long away = workedNanos + lateNanos - gc;
		long throttled = (away > NOISE_NANOS || this.throttling) ? Math.min(this.throttled.take(), away + sleptNanos)
				: 0;
		this.throttledSinceReset |= throttled > 0;
		if (held > NOISE_NANOS) {
			held -= Math.max(throttled, readRunQueue());
		}
		else {
			this.lateSinceReading += Math.max(0, held);
		}
		long stalled = (Math.min(held, heldAtWork) > NOISE_NANOS && this.diagnostics.explainAsAllocationStall())
				? Math.min(held, heldAtWork) : 0;
		long paused = Math.min(held - stalled, lateNanos);
		return new JvmPauses(gc + stalled, throttled, (paused > NOISE_NANOS) ? paused : 0,
				anyActive ? this.diagnostics.loadedClasses() : -1);
	}

	/** Forgets the waits so far, so that they excuse no later stall. */
	void reset() {
		this.throttling = this.throttled.take() > 0 || this.throttledSinceReset;
		this.throttledSinceReset = false;
		readRunQueue();
	}

	/** Returns the watchdog's wait for a CPU that earlier rounds do not account for. */
	private long readRunQueue() {
		long waited = Math.max(0, this.runQueue.take() - this.lateSinceReading);
		this.lateSinceReading = 0;
		return waited;
	}

	private long peekRunQueue() {
		return Math.max(0, this.runQueue.peek() - this.lateSinceReading);
	}

	/** The rise of a total that may be unknown. */
	private static final class Rise {

		private final LongSupplier total;

		private long last = -1;

		Rise(LongSupplier total) {
			this.total = total;
		}

		long take() {
			long now = this.total.getAsLong();
			long rise = to(now);
			this.last = now;
			return rise;
		}

		long peek() {
			return to(this.total.getAsLong());
		}

		private long to(long now) {
			return (now >= 0 && this.last >= 0) ? Math.max(0, now - this.last) : 0;
		}

	}

}
