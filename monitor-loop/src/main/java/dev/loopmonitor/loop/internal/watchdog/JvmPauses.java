package dev.loopmonitor.loop.internal.watchdog;

/**
 * What happened to the whole JVM since the watchdog's last round.
 *
 * @param gcNanos the time for which collections stopped it
 * @param throttledNanos the time for which a CPU quota did
 * @param pausedNanos the time for which something else did
 * @param loadedClasses how many classes it has loaded so far, or -1
 */
record JvmPauses(long gcNanos, long throttledNanos, long pausedNanos, long loadedClasses) {

	long total() {
		return this.gcNanos + this.throttledNanos + this.pausedNanos;
	}
}
