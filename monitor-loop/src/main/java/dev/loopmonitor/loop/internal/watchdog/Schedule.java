package dev.loopmonitor.loop.internal.watchdog;

import java.util.concurrent.TimeUnit;

/**
 * How often the watchdog looks, all derived from the threshold. The figures in brackets
 * are for a threshold of 50 ms.
 *
 * @param threshold the length above which a span is a stall, in nanoseconds
 */
record Schedule(long threshold) {

	private static final long LONGEST_ROUND = TimeUnit.MILLISECONDS.toNanos(100);

	private static final long LONGEST_BETWEEN_LOOKS = TimeUnit.MILLISECONDS.toNanos(250);

	private static final long LONGEST_BETWEEN_STACKS = TimeUnit.SECONDS.toNanos(10);

	/** Returns the longest time between rounds that still samples every stall (30 ms). */
	long round() {
		return Math.min(this.threshold * 3 / 5, LONGEST_ROUND);
	}

	/** Returns the least that the watchdog sleeps, however soon a look is due (3 ms). */
	long shortestWait() {
		return round() / 10;
	}

	/**
	 * Returns the time until the next look: a tenth of the age (and at least 10 ms). A
	 * thread that has run lately may change what it does, so it waits no longer than
	 * twice the least (20 ms).
	 */
	long lookAfter(long age, long asleep) {
		long least = shortestLook();
		long most = Math.min(Math.max(2 * least, asleep / 10), LONGEST_BETWEEN_LOOKS);
		return isYoung(age) ? round() : Math.min(Math.max(least, age / 10), most);
	}

	private long shortestLook() {
		return Math.min(this.threshold / 5, round());
	}

	/** Tells whether a span is too young to be worth a close look (under 10 ms). */
	boolean isYoung(long age) {
		return age < shortestLook();
	}

	/** Returns the age at which the first stack is taken (35 ms). */
	long firstSample() {
		return this.threshold * 7 / 10;
	}

	/**
	 * Returns how much more of an activity earns it another stack: half as much again.
	 */
	long sampleAfter(long sampled) {
		return Math.min(Math.max(sampled, firstSample()) / 2, LONGEST_BETWEEN_STACKS);
	}

}
