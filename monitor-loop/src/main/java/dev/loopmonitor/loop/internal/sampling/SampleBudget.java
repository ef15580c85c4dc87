package dev.loopmonitor.loop.internal.sampling;

import java.util.function.LongSupplier;

/**
 * The stack samples that all monitors in the JVM may take: 25 a second, with 50 in
 * reserve. The less a sample can add, the more must be left in the bucket, so a storm of
 * known stalls cannot hide a new one.
 */
public final class SampleBudget {

	public static final SampleBudget SHARED = new SampleBudget(System::nanoTime);

	static final int PER_SECOND = 25;

	public static final int BURST = 50;

	/** A sample that takes longer than this costs more than one. */
	private static final double NANOS_PER_SAMPLE = 1e6;

	private final LongSupplier ticker;

	private double tokens = BURST;

	private long refilledAt;

	public SampleBudget(LongSupplier ticker) {
		this.ticker = ticker;
		this.refilledAt = ticker.getAsLong();
	}

	public synchronized boolean take(Need need) {
		long now = this.ticker.getAsLong();
		this.tokens = Math.min(BURST, this.tokens + (now - this.refilledAt) * (PER_SECOND / 1e9));
		this.refilledAt = now;
		boolean granted = this.tokens >= need.leaves + 1;
		this.tokens -= granted ? 1 : 0;
		return granted;
	}

	/**
	 * Charges for a sample that was slow, though never for more than a fifth of a second.
	 */
	public synchronized void took(long nanos) {
		this.tokens -= Math.min(PER_SECOND / 5.0, Math.max(0, nanos / NANOS_PER_SAMPLE - 1));
	}

	public synchronized void refill() {
		this.tokens = BURST;
	}

	public enum Need {

		/** The loop has not been sampled for a second. */
		NEW_LOOP(0),

		/** The stall has fewer than two samples. */
		NEW_STALL(8),

		REPEAT(20);

		private final int leaves;

		Need(int leaves) {
			this.leaves = leaves;
		}

	}

}
