package dev.loopmonitor.loop.internal.profile;

import java.util.concurrent.TimeUnit;

/**
 * How often recent looks at one loop's spans found it blocked. On a busy host a loop
 * waits long for a CPU each time that it wakes from a poll. That is outside its spans,
 * but the subtraction cannot tell, and would hide real blocking. The looks then give a
 * floor. Confined to the watchdog.
 */
final class BlockedLooks {

	/** A look counts for about this long. */
	private static final double MEMORY_NANOS = 10e9;

	/**
	 * The floor holds only for this long after a stack has shown the application
	 * blocking.
	 */
	private static final long PROOF_NANOS = TimeUnit.SECONDS.toNanos(3);

	private static final int MIN_LOOKS = 8;

	private double blocked;

	private double all;

	private long sinceProof = PROOF_NANOS;

	void add(boolean blocked) {
		this.blocked += blocked ? 1 : 0;
		this.all++;
	}

	/**
	 * Notes that a stack has shown a line of the application's that was certainly
	 * blocked.
	 */
	void prove() {
		this.sinceProof = 0;
	}

	/** Ends an interval, and returns the least share of its spans that was blocked. */
	double takeShare(long elapsedNanos) {
		double share = (this.sinceProof < PROOF_NANOS && this.all >= MIN_LOOKS) ? this.blocked / this.all : 0;
		double kept = Math.exp(-elapsedNanos / MEMORY_NANOS);
		this.blocked *= kept;
		this.all *= kept;
		this.sinceProof += elapsedNanos;
		return share;
	}

}
