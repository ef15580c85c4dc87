package dev.loopmonitor.loop.internal.interval;

import java.time.InstantSource;
import java.util.function.LongSupplier;

/**
 * A monitor's two clocks.
 *
 * @param clock gives dates
 * @param ticker gives nanoseconds that never jump
 */
public record Time(InstantSource clock, LongSupplier ticker) {

	public long nanos() {
		return this.ticker.getAsLong();
	}

}
