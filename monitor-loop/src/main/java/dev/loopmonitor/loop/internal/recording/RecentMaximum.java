package dev.loopmonitor.loop.internal.recording;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The largest value of a recent window, of up to 2 minutes. One thread records, without
 * allocating. Any thread may read, and reading resets nothing.
 */
public final class RecentMaximum {

	private static final int SLOT_SHIFT = 31;

	private static final int SLOTS = 64;

	// Each slot is two words: the number of its period of 2^31 ns, and the value.
	private final AtomicLongArray slots = new AtomicLongArray(2 * SLOTS);

	/** The writer's last store, which lets most calls leave the slots alone. */
	private long lastPeriod;

	private long lastValue;

	public void record(long nowNanos, long value) {
		long period = nowNanos >> SLOT_SHIFT;
		if (period != this.lastPeriod || value > this.lastValue) {
			this.lastPeriod = period;
			this.lastValue = value;
			store(period, value);
		}
	}

	private void store(long period, long value) {
		int slot = 2 * (int) (period & (SLOTS - 1));
		if (this.slots.getPlain(slot) != period) {
			this.slots.setRelease(slot + 1, value);
			this.slots.setRelease(slot, period);
		}
		else if (value > this.slots.getPlain(slot + 1)) {
			this.slots.setRelease(slot + 1, value);
		}
	}

	/** Returns the largest value of a window, which is rounded up to the next slot. */
	public long get(long nowNanos, long windowNanos) {
		long periods = Math.min(SLOTS, (windowNanos >> SLOT_SHIFT) + 2);
		long worst = 0;
		for (int slot = 0; slot < 2 * SLOTS; slot += 2) {
			if (Math.abs((nowNanos >> SLOT_SHIFT) - this.slots.getAcquire(slot)) < periods) {
				worst = Math.max(worst, this.slots.getAcquire(slot + 1));
			}
		}
		return worst;
	}

}
