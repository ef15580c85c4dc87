package dev.loopmonitor.loop.internal.profile;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

import dev.loopmonitor.loop.reader.MonitorReader;

/**
 * The time of each route that has a series of its own. A series is never taken back,
 * since a counter must not fall. The watchdog writes, and any thread reads.
 */
public final class RouteSeriesTable {

	public static final int MAX_NAMED = 50;

	/**
	 * A route gets a series once it has this much time, so that stray requests get none.
	 */
	private static final long NANOS_FOR_SERIES = TimeUnit.MILLISECONDS.toNanos(100);

	private final Map<String, Series> named = new ConcurrentHashMap<>();

	private final Series other = new Series("other");

	/**
	 * Returns true if the route has just been given a series.
	 * @param sinceStart all its time, this share included
	 */
	boolean add(RouteShare share, RouteTotals.Time sinceStart) {
		Series series = this.named.getOrDefault(share.route(), (this.named.size() >= MAX_NAMED) ? this.other : null);
		if (series != null) {
			series.add(share.nanos(), share.blocked() ? share.nanos() : 0);
			return false;
		}
		if (sinceStart.nanos() < NANOS_FOR_SERIES) {
			return false;
		}
		series = new Series(share.route());
		series.add(sinceStart.nanos(), sinceStart.blockedNanos());
		this.named.put(share.route(), series);
		return true;
	}

	public List<? extends MonitorReader.RouteSeries> all() {
		return Stream.concat(this.named.values().stream(), Stream.of(this.other)).toList();
	}

	private record Series(String route, AtomicLong total, AtomicLong blocked) implements MonitorReader.RouteSeries {

		Series(String route) {
			this(route, new AtomicLong(), new AtomicLong());
		}

		void add(long nanos, long blockedNanos) {
			this.total.addAndGet(nanos);
			this.blocked.addAndGet(blockedNanos);
		}

		@Override
		public long nanos() {
			return this.total.get();
		}

		@Override
		public long blockedNanos() {
			return this.blocked.get();
		}

	}

}
