package dev.loopmonitor.loop.internal.watchdog;

import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.jvm.Diagnostics;

/**
 * Measures pauses of the whole JVM. The collectors and the CPU quota report theirs. Any
 * other shows as the watchdog waking late, unless the watchdog itself was waiting for a
 * CPU.
 */
final class PauseMeter {

	/** Timers on a healthy machine are late by less than this. */
	private static final long NOISE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

	private final Diagnostics diagnostics;

	private long gc = -1;

	private long runQueue = -1;

	private long throttled = -1;

	/** The lateness since {@link #runQueue} was read, which explains part of its rise. */
	private long lateSinceReading;

	PauseMeter(Diagnostics diagnostics) {
		this.diagnostics = diagnostics;
	}

	/** Takes how long the watchdog meant to sleep, and how much longer it did. */
	JvmPauses measure(long sleptNanos, long lateNanos, boolean anyActive) {
		// Read in an idle round too, or its collections would excuse the next stall.
		long gcNow = this.diagnostics.gcNanos();
		long gcNanos = (gcNow >= 0 && this.gc >= 0) ? Math.max(0, gcNow - this.gc) : 0;
		this.gc = gcNow;
		long paused = lateNanos - gcNanos;
		long throttled = 0;
		if (paused > NOISE_NANOS) {
			// The kernel sums it over the CPUs, and it may have begun during the sleep.
			throttled = Math.min(readThrottled(), paused + sleptNanos);
			paused -= Math.max(throttled, readRunQueue());
		}
		else {
			this.lateSinceReading += Math.max(0, paused);
		}
		return new JvmPauses(gcNanos, throttled, (paused > NOISE_NANOS) ? paused : 0,
				anyActive ? this.diagnostics.loadedClasses() : -1);
	}

	/** Forgets the waits so far, so that they excuse no later stall. */
	void reset() {
		readThrottled();
		readRunQueue();
	}

	private long readThrottled() {
		long now = this.diagnostics.throttledNanos();
		long fresh = (now >= 0 && this.throttled >= 0) ? Math.max(0, now - this.throttled) : 0;
		this.throttled = now;
		return fresh;
	}

	/** Returns the watchdog's wait for a CPU that earlier rounds do not account for. */
	private long readRunQueue() {
		long now = this.diagnostics.ownRunQueueNanos();
		long waited = (now >= 0 && this.runQueue >= 0) ? Math.max(0, now - this.runQueue - this.lateSinceReading) : 0;
		this.runQueue = now;
		this.lateSinceReading = 0;
		return waited;
	}

}
