package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * Sums the stalls that are reported during one interval. A report can come a little after
 * the interval in which the stall ended, so each sum carries its own times. The threads
 * of two listeners call it.
 */
final class IntervalStalls {

	static final int MAX_KEPT = 8;

	private static final int MAX_SUMMED = 64;

	private static final Point.Stalls NONE = new Point.Stalls(List.of(), 0);

	private final Map<Key, Point.StallSum> sums = new HashMap<>();

	private final long intervalMillis;

	private Instant intervalStart = Instant.EPOCH;

	private long count;

	IntervalStalls(Duration interval) {
		this.intervalMillis = Math.max(1, interval.toMillis());
	}

	synchronized void add(Stall stall) {
		this.count++;
		Instant end = stall.start().plus(stall.duration());
		Key key = new Key(stall.group(), stall.culprit(), stall.cause(), intervalOf(stall.start()), intervalOf(end));
		if (this.sums.size() < MAX_SUMMED || this.sums.containsKey(key)) {
			this.sums.merge(key,
					new Point.StallSum(stall.group(), stall.cause(), stall.culprit(), stall.frame(), 1, stall.seconds(),
							stall.start(), end, stall.sequence(), stall.start(), stall.seconds()),
					IntervalStalls::merge);
		}
	}

	private long intervalOf(Instant time) {
		return Math.floorDiv(time.toEpochMilli() - this.intervalStart.toEpochMilli(), this.intervalMillis);
	}

	private static Point.StallSum merge(Point.StallSum a, Point.StallSum b) {
		Point.StallSum longer = (b.longestSeconds() > a.longestSeconds()) ? b : a;
		return new Point.StallSum(a.group(), a.cause(), a.culprit(), longer.frame(), a.count() + b.count(),
				a.seconds() + b.seconds(), a.from().isBefore(b.from()) ? a.from() : b.from(),
				a.to().isAfter(b.to()) ? a.to() : b.to(), longer.longestSequence(), longer.longestStart(),
				longer.longestSeconds());
	}

	/** Ends the interval, and starts the next. */
	synchronized Point.Stalls take(Instant intervalEnd) {
		this.intervalStart = intervalEnd;
		if (this.count == 0) {
			return NONE;
		}
		List<Point.StallSum> kept = this.sums.values()
			.stream()
			.sorted(Comparator.comparingDouble(Point.StallSum::seconds).reversed())
			.limit(MAX_KEPT)
			.toList();
		long omitted = this.count - kept.stream().mapToLong(Point.StallSum::count).sum();
		this.sums.clear();
		this.count = 0;
		return new Point.Stalls(kept, omitted);
	}

	/** Only stalls that touch the same intervals are summed. */
	private record Key(String group, @Nullable String culprit, Cause cause, long firstInterval, long lastInterval) {
	}

}
