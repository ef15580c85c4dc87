package dev.loopmonitor.loop.internal.publish;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.stall.RouteTime;
import org.jspecify.annotations.Nullable;

/** Time by route, for a bounded number of routes. Any thread but a loop's may call it. */
public final class RouteTimes {

	private final Map<String, Long> nanos = new HashMap<>(0);

	private final int capacity;

	public RouteTimes(int capacity) {
		this.capacity = capacity;
	}

	/** Returns true if the route is new. One that finds no room is left out. */
	public synchronized boolean add(@Nullable String route, long nanos) {
		int before = this.nanos.size();
		if (route != null && (before < this.capacity || this.nanos.containsKey(route))) {
			this.nanos.merge(route, nanos, Long::sum);
		}
		return this.nanos.size() > before;
	}

	public void addAll(RouteTimes other) {
		other.list().forEach((route) -> add(route.route(), route.time().toNanos()));
	}

	/** Returns the routes, largest first. */
	public synchronized List<RouteTime> list() {
		return this.nanos.entrySet()
			.stream()
			.map((entry) -> new RouteTime(entry.getKey(), Duration.ofNanos(entry.getValue())))
			.sorted(Comparator.comparing(RouteTime::time).reversed().thenComparing(RouteTime::route))
			.toList();
	}

}
