package dev.loopmonitor.loop.stall;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Where the time of a stall went, which is what decides its cause. The parts add up to
 * the stall's length. CPU time and pauses are measured; the rest is estimated from looks
 * at the thread. Immutable.
 *
 * @param computing on a CPU, but for loading classes
 * @param classLoading loading, linking or initialising classes, or waiting for that
 * @param waiting sleeping, parked or waiting for a future
 * @param lock waiting for a lock
 * @param io blocked in native code
 * @param gc stopped by the collector
 * @param paused stopped by something else, such as a signal or a debugger
 * @param starved waiting for a CPU
 * @param throttled stopped by the container's CPU quota
 * @param unknown not seen
 * @since 0.2.0
 */
public record TimeBreakdown(Duration computing, Duration classLoading, Duration waiting, Duration lock, Duration io,
		Duration gc, Duration paused, Duration starved, Duration throttled, Duration unknown) {

	/** Returns the breakdown of a time of which nothing is known. */
	public static TimeBreakdown allUnknown(Duration length) {
		Duration none = Duration.ZERO;
		return new TimeBreakdown(none, none, none, none, none, none, none, none, none, length);
	}

	/** Returns every part under the name of its component, in a new map. */
	public Map<String, Duration> parts() {
		Map<String, Duration> parts = new LinkedHashMap<>();
		parts.put("computing", this.computing);
		parts.put("classLoading", this.classLoading);
		parts.put("waiting", this.waiting);
		parts.put("lock", this.lock);
		parts.put("io", this.io);
		parts.put("gc", this.gc);
		parts.put("paused", this.paused);
		parts.put("starved", this.starved);
		parts.put("throttled", this.throttled);
		parts.put("unknown", this.unknown);
		return parts;
	}

}
