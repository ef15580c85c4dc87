package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.source.GroupKind;

/**
 * The spans that ended in one interval. Immutable.
 *
 * @param to when the interval ended
 * @param elapsedSeconds how long it took, which is longer than planned after a pause
 * @param groups each group of timed loops, and then each timed scheduler
 * @since 0.2.0
 */
public record Point(Instant to, double elapsedSeconds, List<Group> groups) {

	static Point of(HistogramReport report) {
		return new Point(report.to(), elapsedSeconds(report),
				Stream
					.concat(report.groups().stream().map((group) -> new Group(group, GroupKind.EVENT_LOOP)),
							report.schedulers().stream().map((group) -> new Group(group, GroupKind.SCHEDULER)))
					.toList());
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
