package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * The spans that ended in one interval, with its stalls and hot spots. Immutable.
 *
 * @param to when the interval ended
 * @param elapsedSeconds how long it took, which is longer than planned after a pause
 * @param groups each group of timed loops, and then each timed scheduler
 * @param stalls those that were reported during it
 * @param hotspots the lines that took the most time, or null if none is known
 * @since 0.2.0
 */
public record Point(Instant to, double elapsedSeconds, List<Group> groups, Stalls stalls, @Nullable Hotspots hotspots) {

	static Point of(HistogramReport report, Stalls stalls, @Nullable Hotspots hotspots) {
		List<Group> groups = new ArrayList<>();
		report.groups().forEach((group) -> groups.add(new Group(group, GroupKind.EVENT_LOOP)));
		report.schedulers().forEach((group) -> groups.add(new Group(group, GroupKind.SCHEDULER)));
		return new Point(report.to(), elapsedSeconds(report), List.copyOf(groups), stalls, hotspots);
	}

	// A utilisation allows for a clock that was set, which the report's dates do not.
	private static double elapsedSeconds(HistogramReport report) {
		for (Bucket bucket : report.buckets()) {
			if (bucket.utilisation() > 0) {
				return bucket.seconds() / bucket.utilisation();
			}
		}
		return Math.max(0, Duration.between(report.from(), report.to()).toMillis() / 1e3);
	}

	/**
	 * The stalls of a point. Immutable.
	 *
	 * @param sums the largest sums, largest first
	 * @param omitted how many stalls are in none of them
	 */
	public record Stalls(List<StallSum> sums, long omitted) {
	}

	/**
	 * Stalls that share a group, a cause and a culprit. Immutable.
	 *
	 * @param group the name of their loops' group
	 * @param cause why they stalled
	 * @param culprit the culprit's id, if there is one
	 * @param frame the line to blame for the longest
	 * @param count how many there were
	 * @param seconds the loop time lost
	 * @param from when the first began
	 * @param to when the last ended
	 * @param longestSequence the number of the longest
	 * @param longestStart when that one began
	 * @param longestSeconds its length
	 */
	public record StallSum(String group, Cause cause, @Nullable String culprit, @Nullable String frame, long count,
			double seconds, Instant from, Instant to, long longestSequence, Instant longestStart,
			double longestSeconds) {
	}

	/**
	 * The hot spots of a period, which ends up to a second before the point. Immutable.
	 *
	 * @param from the start of the period
	 * @param to its end
	 * @param gains the largest, largest first
	 */
	public record Hotspots(Instant from, Instant to, List<HotspotGain> gains) {
	}

	/**
	 * The time that one hot spot gained. Immutable.
	 *
	 * @param id the hot spot's id
	 * @param frame its line
	 * @param cause what the thread was doing
	 * @param seconds the estimated loop time
	 */
	public record HotspotGain(String id, String frame, Cause cause, double seconds) {
	}

	/** One group's part of a point. Immutable. */
	public static final class Group {

		private final String name;

		private final GroupKind kind;

		private final int loops;

		private final float[] seconds;

		private Group(HistogramReport.Group group, GroupKind kind) {
			this.kind = kind;
			this.name = group.name();
			this.loops = group.loops();
			this.seconds = new float[group.buckets().size()];
			for (int i = 0; i < this.seconds.length; i++) {
				this.seconds[i] = (float) group.buckets().get(i).seconds();
			}
		}

		public String name() {
			return this.name;
		}

		public GroupKind kind() {
			return this.kind;
		}

		/** Returns how many loops the group had when the interval ended. */
		public int loops() {
			return this.loops;
		}

		/** Returns a new array of the time spent in each bucket, shortest first. */
		public float[] seconds() {
			return this.seconds.clone();
		}

	}

}
