package dev.loopmonitor.loop.internal.profile;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.profile.RouteProfile;

/** The time of one period by route, for the largest routes. Guarded by the history. */
final class RouteTotals {

	private static final int SHOWN = 50;

	private final Map<String, Time> routes = new HashMap<>(0);

	private final int capacity;

	RouteTotals(int capacity) {
		this.capacity = capacity;
	}

	/** Returns true if the smallest route had to make room. */
	boolean add(RouteShare share) {
		boolean full = this.routes.size() >= this.capacity && !this.routes.containsKey(share.route());
		if (full) {
			this.routes.remove(Collections
				.min(this.routes.entrySet(), Map.Entry.comparingByValue(Comparator.comparingLong(Time::nanos)))
				.getKey());
		}
		// Each step of the window would otherwise keep its own copy of the name.
		this.routes.merge(share.route().intern(), new Time(share.nanos(), share.blocked() ? share.nanos() : 0),
				Time::plus);
		return full;
	}

	void addAll(RouteTotals other) {
		other.routes.forEach((route, time) -> this.routes.merge(route, time, Time::plus));
	}

	Time of(String route) {
		return this.routes.getOrDefault(route, new Time(0, 0));
	}

	/** Takes whether blocked time could be measured. */
	List<RouteProfile> list(boolean measured) {
		return this.routes.entrySet()
			.stream()
			.map((route) -> new RouteProfile(route.getKey(), Duration.ofNanos(route.getValue().nanos),
					measured ? Duration.ofNanos(route.getValue().blockedNanos) : null))
			.sorted(Comparator.comparing(RouteProfile::time).reversed().thenComparing(RouteProfile::route))
			.limit(SHOWN)
			.toList();
	}

	record Time(long nanos, long blockedNanos) {

		Time plus(Time other) {
			return new Time(this.nanos + other.nanos, this.blockedNanos + other.blockedNanos);
		}

	}

}
