package dev.loopmonitor.loop.internal.watchdog;

/**
 * A thread's clocks at one moment.
 *
 * @param at the moment
 * @param cpuNanos its CPU time, or -1
 * @param runQueueNanos its finished waits for a CPU, or -1 if they were not read
 */
record CpuReading(long at, long cpuNanos, long runQueueNanos) {

	CpuReading(long at, long cpuNanos) {
		this(at, cpuNanos, -1);
	}

	/** Returns the CPU time used since an earlier reading, or -1. */
	long cpuSince(CpuReading earlier) {
		return rise(earlier.cpuNanos, this.cpuNanos);
	}

	/** Returns the wait for a CPU since an earlier reading, or -1. */
	long starvedSince(CpuReading earlier) {
		return rise(earlier.runQueueNanos, this.runQueueNanos);
	}

	private static long rise(long from, long to) {
		return (from >= 0 && to >= from) ? to - from : -1;
	}

}
