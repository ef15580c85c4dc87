package dev.loopmonitor.loop.internal.publish;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/** All that is kept of one culprit. Guarded by the history. */
final class CulpritRecord {

	static final int MAX_ROUTES = 8;

	private final RouteTimes routes = new RouteTimes(MAX_ROUTES);

	private CulpritKey key;

	private Stall worst;

	private long count;

	private long nanos;

	private long maxNanos;

	private Instant firstSeen;

	private Instant lastSeen;

	private double estimatedCount;

	private long estimatedNanos;

	private @Nullable Long delayedRequests;

	/** Creates a record to which the stall is yet to be added. */
	CulpritRecord(CulpritKey key, Stall stall) {
		this.key = key;
		this.worst = stall;
		this.firstSeen = stall.start();
		this.lastSeen = stall.start();
	}

	CulpritRecord copy() {
		CulpritRecord copy = new CulpritRecord(this.key, this.worst);
		copy.routes.addAll(this.routes);
		copy.count = this.count;
		copy.nanos = this.nanos;
		copy.maxNanos = this.maxNanos;
		copy.firstSeen = this.firstSeen;
		copy.lastSeen = this.lastSeen;
		copy.delayedRequests = this.delayedRequests;
		copy.addEstimate(this.estimatedCount, this.estimatedNanos);
		return copy;
	}

	void add(CulpritKey key, Stall stall) {
		long nanos = stall.duration().toNanos();
		// A lock's holder is charged to it too, but only a waiter shows the lock.
		Comparator<Stall> byWorst = Comparator.comparing((Stall each) -> each.cause() == key.cause())
			.thenComparing(Stall::duration);
		if (byWorst.compare(stall, this.worst) > 0) {
			this.key = key;
			this.worst = stall;
		}
		this.routes.add(stall.route(), nanos);
		if (stall.delayedRequests() != null) {
			this.delayedRequests = Objects.requireNonNullElse(this.delayedRequests, 0L) + stall.delayedRequests();
		}
		this.count++;
		this.nanos += nanos;
		this.maxNanos = Math.max(this.maxNanos, nanos);
		this.firstSeen = Collections.min(List.of(this.firstSeen, stall.start()));
		this.lastSeen = Collections.max(List.of(this.lastSeen, stall.start().plus(stall.duration())));
	}

	void addEstimate(double count, long nanos) {
		this.estimatedCount += count;
		this.estimatedNanos += nanos;
	}

	String id() {
		return this.key.id();
	}

	long totalNanos() {
		return this.nanos + this.estimatedNanos;
	}

	Culprit toCulprit(boolean muted) {
		long estimated = Math.round(this.estimatedCount);
		return new Culprit(id(), this.key.frame(), this.key.cause(), this.count + estimated,
				Duration.ofNanos(totalNanos()), Duration.ofNanos(this.maxNanos), this.firstSeen, this.lastSeen, muted,
				this.worst, this.routes.list(), estimated, Duration.ofNanos(this.estimatedNanos), this.delayedRequests);
	}

}
