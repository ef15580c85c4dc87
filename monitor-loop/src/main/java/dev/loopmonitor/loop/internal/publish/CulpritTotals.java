package dev.loopmonitor.loop.internal.publish;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteTime;
import org.jspecify.annotations.Nullable;

/**
 * The time of each culprit that has a series of its own. A series is never taken back,
 * since a counter must not fall. The watchdog writes, and any thread reads.
 */
public final class CulpritTotals {

	public static final int MAX_NAMED = 20;

	/** Warm-up must not use up the series before the real culprits show. */
	private static final int MAX_CLASS_LOADING = 2;

	private static final int MAX_ROUTES = 4;

	private final List<Named> named = new CopyOnWriteArrayList<>();

	private final Map<Cause, AtomicLong> others = new ConcurrentHashMap<>();

	private final int maxComputing;

	public CulpritTotals() {
		this(MAX_NAMED);
	}

	/** Takes how many of the series may go to computing. */
	public CulpritTotals(int maxComputing) {
		this.maxComputing = maxComputing;
	}

	/** Returns true if the culprit has just been given a series, or another route. */
	public boolean add(CulpritKey culprit, @Nullable String route, long nanos) {
		int sameCause = 0;
		for (Named series : this.named) {
			if (series.id().equals(culprit.id())) {
				return series.add(route, nanos);
			}
			sameCause += (series.cause() == culprit.cause()) ? 1 : 0;
		}
		int room = switch (culprit.cause()) {
			case CLASS_LOADING -> MAX_CLASS_LOADING;
			case CPU -> this.maxComputing;
			default -> MAX_NAMED;
		};
		if (this.named.size() < MAX_NAMED && sameCause < room) {
			Named series = new Named(culprit);
			series.add(route, nanos);
			return this.named.add(series);
		}
		other(culprit.cause()).addAndGet(nanos);
		return false;
	}

	public List<? extends MonitorReader.CulpritSeries> named() {
		return Collections.unmodifiableList(this.named);
	}

	/** Returns the nanoseconds of all other culprits with this cause. */
	public AtomicLong other(Cause cause) {
		return this.others.computeIfAbsent(cause, (key) -> new AtomicLong());
	}

	private static final class Named implements MonitorReader.CulpritSeries {

		private final RouteTimes routes = new RouteTimes(MAX_ROUTES);

		private final AtomicLong total = new AtomicLong();

		private final CulpritKey culprit;

		Named(CulpritKey culprit) {
			this.culprit = culprit;
		}

		boolean add(@Nullable String route, long nanos) {
			this.total.addAndGet(nanos);
			return this.routes.add(route, nanos);
		}

		@Override
		public String id() {
			return this.culprit.id();
		}

		@Override
		public String frame() {
			return this.culprit.frame();
		}

		@Override
		public Cause cause() {
			return this.culprit.cause();
		}

		@Override
		public List<RouteTime> routes() {
			return this.routes.list();
		}

		@Override
		public long nanos() {
			return this.total.get();
		}

	}

}
