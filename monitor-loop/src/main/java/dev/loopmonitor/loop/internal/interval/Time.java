package dev.loopmonitor.loop.internal.interval;

import java.time.InstantSource;
import java.util.function.LongSupplier;

/**
 * A monitor's two clocks.
 *
 * @param clock gives dates
 * @param ticker gives nanoseconds that never jump
 * @param stepped whether a test steps the clock and ends the intervals by hand
 */
public record Time(InstantSource clock, LongSupplier ticker, boolean stepped) {

	public long nanos() {
		return this.ticker.getAsLong();
	}

}
