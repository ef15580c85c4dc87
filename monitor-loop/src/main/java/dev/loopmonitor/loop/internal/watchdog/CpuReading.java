package dev.loopmonitor.loop.internal.watchdog;

/**
 * A thread's CPU clock at one moment.
 *
 * @param at the moment
 * @param cpuNanos the clock, or -1
 */
record CpuReading(long at, long cpuNanos) {

	/** Returns the CPU time used since an earlier reading, or -1. */
	long cpuSince(CpuReading earlier) {
		return (earlier.cpuNanos >= 0 && this.cpuNanos >= earlier.cpuNanos) ? this.cpuNanos - earlier.cpuNanos : -1;
	}

}
