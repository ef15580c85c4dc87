package dev.loopmonitor.hastur;

import java.time.Clock;
import java.time.Instant;
import java.util.function.LongSupplier;

/**
 * Stamps calls that have no timestamp of their own. The caller reads only the monotonic
 * clock, which is cheaper than the wall clock in microseconds, and the sender thread
 * converts. Only that thread may use an instance.
 * <p>
 * Storage keeps one of the messages that share type, name and timestamp, and a thread can
 * make many calls in a microsecond. So no two stamps are equal: the later one moves on to
 * the next free microsecond.
 */
final class UniqueTimestamps {

	private static final long CHECK_NANOS = 1_000_000;

	/** A longer reading of the two clocks was interrupted, and is tried again. */
	private static final long TIGHT_NANOS = 1000;

	private static final int ATTEMPTS = 8;

	/** A greater step back is the wall clock being set, and is followed. */
	private static final long MAX_SHIFT_MICROS = 1_000_000;

	private final Clock wall;

	private final LongSupplier ticks;

	private boolean calibrated;

	private long checkedTicks;

	private long offsetNanos;

	private long lastMicros;

	UniqueTimestamps() {
		this(Clock.systemUTC(), UniqueTimestamps::ticks);
	}

	UniqueTimestamps(Clock wall, LongSupplier ticks) {
		this.wall = wall;
		this.ticks = ticks;
	}

	/** Any thread may call this. */
	static long ticks() {
		return System.nanoTime();
	}

	long micros(long ticks) {
		if (!this.calibrated || ticks - this.checkedTicks > CHECK_NANOS) {
			calibrate();
		}
		long micros = Math.floorDiv(ticks + this.offsetNanos, 1000);
		if (micros <= this.lastMicros && this.lastMicros - micros < MAX_SHIFT_MICROS) {
			micros = this.lastMicros + 1;
		}
		this.lastMicros = micros;
		return micros;
	}

	private void calibrate() {
		long best = Long.MAX_VALUE;
		for (int i = 0; i < ATTEMPTS && best > TIGHT_NANOS; i++) {
			long before = this.ticks.getAsLong();
			Instant now = this.wall.instant();
			this.checkedTicks = this.ticks.getAsLong();
			long width = this.checkedTicks - before;
			if (width < best) {
				best = width;
				this.offsetNanos = now.getEpochSecond() * 1_000_000_000L + now.getNano() - (before + width / 2);
			}
		}
		this.calibrated = true;
	}

}
