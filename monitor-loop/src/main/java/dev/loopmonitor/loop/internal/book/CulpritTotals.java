package dev.loopmonitor.loop.internal.book;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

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
	public boolean add(Charge charge, @Nullable String route, long nanos) {
		int classLoading = 0;
		for (Named culprit : this.named) {
			if (culprit.charge().id().equals(charge.id())) {
				culprit.nanos().addAndGet(nanos);
				return false;
			}
			classLoading += (culprit.charge().cause() == Cause.CLASS_LOADING) ? 1 : 0;
		}
		if (this.named.size() < MAX_NAMED
				&& (charge.cause() != Cause.CLASS_LOADING || classLoading < MAX_CLASS_LOADING)) {
			return this.named.add(new Named(charge, route, new AtomicLong(nanos)));
		}
		other(charge.cause()).addAndGet(nanos);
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
	 * @param charge who it is
	 * @param route the route of its first stall
	 * @param nanos the time lost to it
	 */
	public record Named(Charge charge, @Nullable String route, AtomicLong nanos) {
	}

}
