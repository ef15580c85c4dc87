package dev.loopmonitor.loop.profile;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Where the time of all timed loops went in one period. The totals are measured, and the
 * hot spots are samples that have been scaled to them. Immutable. What the platform
 * cannot tell is null.
 *
 * @param from the start of the period
 * @param to its end
 * @param loopTime its length for each loop, summed
 * @param busy the time in spans
 * @param computing the part of that on a CPU
 * @param blocked the part in which a loop neither ran nor waited for a CPU or a
 * collection
 * @param gc the part in which the collector held a loop up
 * @param starved the part in which a loop waited for a CPU, or the process stood still
 * @param samples how many samples were taken
 * @param hotspots the methods that the samples support, by time, largest first
 * @param routes the time by route, largest first, for up to 50 routes
 * @since 0.2.0
 */
public record Profile(Instant from, Instant to, Duration loopTime, Duration busy, Duration computing,
		@Nullable Duration blocked, Duration gc, @Nullable Duration starved, long samples, List<Hotspot> hotspots,
		List<RouteProfile> routes) {

	public Profile {
		hotspots = List.copyOf(hotspots);
		routes = List.copyOf(routes);
	}

	/** Returns the busy time that belongs to no hot spot. */
	public Duration unattributed() {
		Duration rest = this.hotspots.stream().map(Hotspot::time).reduce(this.busy, Duration::minus);
		return rest.isNegative() ? Duration.ZERO : rest;
	}

}
