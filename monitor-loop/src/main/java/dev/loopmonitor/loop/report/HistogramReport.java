package dev.loopmonitor.loop.report;

import java.time.Instant;
import java.util.List;

/**
 * The spans that ended in one interval, by length. Immutable.
 *
 * @param from the previous report's {@code to}, or when the listener was attached
 * @param to when this report was made
 * @param buckets all timed event loops together, shortest bucket first
 * @param groups the same for each group of timed event loops
 * @param schedulers the same for each timed scheduler. They are in no other figure.
 */
public record HistogramReport(Instant from, Instant to, List<Bucket> buckets, List<Group> groups,
		List<Group> schedulers) {

	/**
	 * Creates a report.
	 * @since 0.2.0
	 */
	public HistogramReport {
		buckets = List.copyOf(buckets);
		groups = List.copyOf(groups);
		schedulers = List.copyOf(schedulers);
	}

	/** Creates a report without schedulers. */
	public HistogramReport(Instant from, Instant to, List<Bucket> buckets, List<Group> groups) {
		this(from, to, buckets, groups, List.of());
	}

	/** Returns the number of timed loops. Divide a utilisation by it to get a share. */
	public int loops() {
		return this.groups.stream().mapToInt(Group::loops).sum();
	}

	/**
	 * One group's part of a report.
	 *
	 * @param name the group's name
	 * @param loops how many loops it had at {@code to}
	 * @param buckets its spans, shortest bucket first
	 */
	public record Group(String name, int loops, List<Bucket> buckets) {

		public Group {
			buckets = List.copyOf(buckets);
		}

	}

}
