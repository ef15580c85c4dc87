package dev.loopmonitor.loop.internal.interval;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.internal.recording.BucketTotals;
import dev.loopmonitor.loop.report.Bucket;

/**
 * The time that one report covers.
 *
 * @param from its start
 * @param to its end
 * @param toNanos its end on the ticker
 * @param seconds its length
 */
public record Period(Instant from, Instant to, long toNanos, double seconds) {

	private static final double JUMP_SECONDS = 1;

	/** Returns an empty period that ends now. */
	public static Period start(Time time) {
		Instant now = time.clock().instant();
		return new Period(now, now, time.nanos(), 0);
	}

	/** Returns the period from this one's end until now. */
	public Period next(Time time) {
		Instant now = time.clock().instant();
		long nanos = time.nanos();
		Duration wall = Duration.between(this.to, now);
		double wallSeconds = wall.toSeconds() + wall.toNanosPart() / 1e9;
		double tickerSeconds = (nanos - this.toNanos) / 1e9;
		// Any real clock can be set. One that a test steps is meant as it is.
		boolean jumped = !time.stepped() && Math.abs(wallSeconds - tickerSeconds) > JUMP_SECONDS;
		return new Period(this.to, now, nanos, jumped ? tickerSeconds : wallSeconds);
	}

	double utilisation(double busySeconds) {
		return (this.seconds > 0) ? busySeconds / this.seconds : 0;
	}

	/**
	 * Returns buckets that show some totals.
	 * @param limits the buckets' limits
	 * @param shown the counts and seconds to show
	 * @param ofPeriod the part of them that falls into this period
	 * @param intervalSeconds the length that the period was meant to have
	 */
	public List<Bucket> buckets(List<Duration> limits, BucketTotals shown, BucketTotals ofPeriod,
			double intervalSeconds) {
		List<Bucket> buckets = new ArrayList<>(shown.buckets());
		for (int i = 0; i < shown.buckets(); i++) {
			double busy = ofPeriod.seconds(i);
			buckets.add(new Bucket((i < limits.size()) ? limits.get(i) : null, shown.count(i), shown.seconds(i),
					utilisation(busy), (intervalSeconds > 0) ? busy / intervalSeconds : 0));
		}
		return List.copyOf(buckets);
	}

}
