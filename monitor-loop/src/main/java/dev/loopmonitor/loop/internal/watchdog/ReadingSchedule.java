package dev.loopmonitor.loop.internal.watchdog;

/**
 * Says in which seconds the loops' figures are brought up to date: in every one, until
 * the loops have been idle for so long that the figures no longer change. Confined to the
 * watchdog.
 */
public final class ReadingSchedule {

	/** By then the busy ratios are zero, and the profile has shared out its time. */
	private static final int SETTLED_SECONDS = 6;

	/** The profile's window must still move on. */
	private static final int SECONDS_BETWEEN_IDLE_READINGS = 10;

	/** A pool that starts while the loops are idle is found after this long at most. */
	private static final int SECONDS_OF_SETTLED_SLEEP = 5;

	private int idleSeconds;

	private long skippedSeconds;

	/**
	 * Takes a round, and returns true if readings are due.
	 * @param idle whether the loops are so idle that the watchdog sleeps
	 * @param seconds how many seconds have ended with this round
	 */
	public boolean isDue(boolean idle, long seconds) {
		if (!isSettled()) {
			this.idleSeconds = idle ? this.idleSeconds + (int) Math.min(1, seconds) : 0;
			return seconds > 0;
		}
		this.skippedSeconds += seconds;
		if (!idle) {
			this.idleSeconds = 0;
			// The idle time must not become a part of the first busy interval.
			return this.skippedSeconds > 0;
		}
		if (this.skippedSeconds < SECONDS_BETWEEN_IDLE_READINGS) {
			return false;
		}
		// The last second is the one that is read.
		this.skippedSeconds--;
		return true;
	}

	private boolean isSettled() {
		return this.idleSeconds == SETTLED_SECONDS;
	}

	/** Returns for how long the watchdog may sleep if it has only loops to watch. */
	public int secondsOfSleep() {
		return isSettled() ? SECONDS_OF_SETTLED_SLEEP : 1;
	}

	/** Notes that the readings are being taken, and returns the seconds without any. */
	public long takeSkippedSeconds() {
		long skipped = this.skippedSeconds;
		this.skippedSeconds = 0;
		return skipped;
	}

}
