package dev.loopmonitor.loop.internal.watchdog;

/**
 * How often the watchdog looks, all derived from the threshold.
 *
 * @param threshold the length above which a span is a stall, in nanoseconds
 */
record Schedule(long threshold) {

	private static final long MILLI = 1_000_000;

	/**
	 * Returns the time between rounds: the longest that still samples every stall before
	 * it can end.
	 */
	long round() {
		return Math.min(this.threshold * 3 / 5, 100 * MILLI);
	}

	/** Returns the time until the next look at something of this age. */
	long lookAfter(long age) {
		long fine = Math.min(this.threshold / 5, round());
		return (age < fine) ? round() : Math.min(Math.max(fine, age / 10), 250 * MILLI);
	}

	/** Returns the age at which the first stack is taken. */
	long firstSample() {
		return this.threshold * 7 / 10;
	}

	/** Returns how much more of an activity earns it another stack, after this much. */
	long sampleAfter(long sampled) {
		return Math.min(Math.max(sampled, firstSample()) / 2, 10_000 * MILLI);
	}

	/** Returns the least that the watchdog sleeps, however soon a look is due. */
	long shortestWait() {
		return round() / 10;
	}

}
