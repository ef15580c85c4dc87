package dev.loopmonitor.loop.internal.sampling;

import java.util.function.LongSupplier;

/**
 * The stacks that all monitors in the JVM may take: 25 a second, with 50 in reserve. The
 * less a stack can add, the more must be left, so a storm of known stalls cannot hide a
 * new one.
 */
public final class SampleBudget {

	public static final SampleBudget SHARED = new SampleBudget(System::nanoTime);

	public static final int BURST = 50;

	private static final int PER_SECOND = 25;

	/** A busy, healthy server floods all the time, so floods get only this part. */
	private static final int FLOODS_PER_SECOND = 3;

	private static final int FLOODS_BURST = 24;

	/** A stack that takes longer than this costs more than one, up to the next limit. */
	private static final double NANOS_PER_STACK = 1e6;

	private static final int MAX_SURCHARGE = 5;

	private final LongSupplier ticker;

	private double tokens = BURST;

	private double floodTokens = FLOODS_BURST;

	private long refilledAt;

	public SampleBudget(LongSupplier ticker) {
		this.ticker = ticker;
		this.refilledAt = ticker.getAsLong();
	}

	long now() {
		return this.ticker.getAsLong();
	}

	public synchronized boolean take(Need need) {
		long now = this.ticker.getAsLong();
		double seconds = (now - this.refilledAt) / 1e9;
		this.refilledAt = now;
		this.tokens = Math.min(BURST, this.tokens + seconds * PER_SECOND);
		this.floodTokens = Math.min(FLOODS_BURST, this.floodTokens + seconds * FLOODS_PER_SECOND);
		if (this.tokens < need.leaves + 1 || (need == Need.FLOOD && this.floodTokens < 1)) {
			return false;
		}
		this.tokens -= (need != Need.RAISED_RATE) ? 1 : 0;
		this.floodTokens -= (need == Need.FLOOD) ? 1 : 0;
		return true;
	}

	/**
	 * Charges for a stack that was slow. On a starved machine all are, so this never uses
	 * the part that is kept for a stall's first stack.
	 */
	public synchronized void took(long nanos) {
		double surcharge = Math.min(MAX_SURCHARGE, nanos / NANOS_PER_STACK - 1);
		this.tokens -= Math.max(0, Math.min(surcharge, this.tokens - Need.PROFILE.leaves));
	}

	public synchronized void refill() {
		this.tokens = BURST;
		this.floodTokens = FLOODS_BURST;
	}

	/** What a stack is wanted for, the most urgent first. */
	public enum Need {

		/** The first stack of a long span, on a loop that has had none for a second. */
		NEW_LOOP(0),

		/** The first stack of a long span, in each thing that it does. */
		NEW_STALL(8),

		PROFILE(14),

		/**
		 * The part of the profile above its usual rate, for which the user has allowed.
		 */
		RAISED_RATE(14),

		REPEAT(18),

		/** One of the many stacks that many short tasks need. */
		FLOOD(18);

		private final int leaves;

		Need(int leaves) {
			this.leaves = leaves;
		}

	}

}
