package dev.loopmonitor.benchmarks.soak;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.profile.RouteProfile;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * What the monitor has reported, as the service hands it to the soak.
 *
 * @param stalls those that have ended since the last time
 * @param blocking the hot spots of this context that block
 * @param blockedMillis the blocked time of each route in this context
 */
record Findings(List<Reported> stalls, List<Blocking> blocking, Map<String, Long> blockedMillis) {

	private static final Set<Cause> BLOCKING = EnumSet.of(Cause.IO, Cause.WAITING, Cause.LOCK);

	static Findings of(List<Reported> stalls, Profile profile) {
		return new Findings(stalls,
				profile.hotspots()
					.stream()
					.filter((hotspot) -> BLOCKING.contains(hotspot.cause()))
					.map(Blocking::of)
					.toList(),
				profile.routes()
					.stream()
					.collect(Collectors.toMap(RouteProfile::route,
							(route) -> Objects.requireNonNullElse(route.blocked(), Duration.ZERO).toMillis())));
	}

	/**
	 * A stall, with its times in milliseconds since 1970. Its routes are the one that it
	 * worked for and the one that triggered it, where known.
	 */
	record Reported(String loop, long start, long end, Cause cause, @Nullable String frame, List<String> routes,
			int samples, String evidence) {

		static Reported of(Stall stall) {
			String breakdown = stall.breakdown()
				.parts()
				.entrySet()
				.stream()
				.filter((part) -> part.getValue().toMillis() > 0)
				.map((part) -> part.getKey() + " " + part.getValue().toMillis())
				.collect(Collectors.joining(", "));
			long start = stall.start().toEpochMilli();
			return new Reported(stall.loop(), start, start + stall.duration().toMillis(), stall.cause(), stall.frame(),
					Stream.of(stall.route(), stall.triggeredBy()).filter(Objects::nonNull).toList(), stall.samples(),
					"%s on %s, %d ms (%s), %s, %d stacks, frame %s, route %s, triggered by %s".formatted(stall.start(),
							stall.loop(), stall.duration().toMillis(), breakdown, stall.cause().label(),
							stall.samples(), stall.frame(), stall.route(), stall.triggeredBy()));
		}

	}

	record Blocking(String frame, List<String> routes, String evidence) {

		static Blocking of(Hotspot hotspot) {
			return new Blocking(hotspot.frame(), hotspot.routes().stream().map((route) -> route.route()).toList(),
					"hot spot %s, %s, calling %s, %d ms, %d stacks, routes %s".formatted(hotspot.frame(),
							hotspot.cause().label(), hotspot.operation(), hotspot.time().toMillis(), hotspot.samples(),
							hotspot.routes()));
		}

	}

}
