package dev.loopmonitor.loop.internal.publish;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * The time lost to each culprit that has a series of its own. A series is never taken
 * back, since a counter must not fall. The watchdog writes, and any thread reads.
 */
public final class CulpritTotals {

	public static final int MAX_NAMED = 20;

	/** Warm-up must not use up the series before the real culprits show. */
	private static final int MAX_CLASS_LOADING = 2;

	private final List<Named> named = new CopyOnWriteArrayList<>();

	private final Map<Cause, AtomicLong> others = new ConcurrentHashMap<>();

	/** Returns true if the culprit has just been given a series. */
	public boolean add(CulpritKey culprit, @Nullable String route, long nanos) {
		int classLoading = 0;
		for (Named series : this.named) {
			if (series.id().equals(culprit.id())) {
				series.total().addAndGet(nanos);
				return false;
			}
			classLoading += (series.cause() == Cause.CLASS_LOADING) ? 1 : 0;
		}
		if (this.named.size() < MAX_NAMED
				&& (culprit.cause() != Cause.CLASS_LOADING || classLoading < MAX_CLASS_LOADING)) {
			return this.named.add(new Named(culprit, route, new AtomicLong(nanos)));
		}
		other(culprit.cause()).addAndGet(nanos);
		return false;
	}

	public List<Named> named() {
		return Collections.unmodifiableList(this.named);
	}

	/** Returns the nanoseconds lost to all other culprits with this cause. */
	public AtomicLong other(Cause cause) {
		return this.others.computeIfAbsent(cause, (key) -> new AtomicLong());
	}

	/**
	 * A culprit with a series.
	 *
	 * @param culprit who it is
	 * @param route the route of its first stall
	 * @param total the time lost to it
	 */
	public record Named(CulpritKey culprit, @Nullable String route,
			AtomicLong total) implements MonitorReader.CulpritSeries {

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
		public long nanos() {
			return this.total.get();
		}

	}

}
