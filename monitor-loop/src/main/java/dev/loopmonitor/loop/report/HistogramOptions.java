package dev.loopmonitor.loop.report;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/**
 * The shape of a histogram report. Immutable.
 *
 * @param interval how often to report
 * @param buckets the limits, which are sorted and freed of repeats; the unbounded bucket
 * is always added
 * @param stacked whether a span also counts in every bucket above its own
 * @param cumulative whether totals run on from report to report
 */
public record HistogramOptions(Duration interval, List<Duration> buckets, boolean stacked, boolean cumulative) {

	/** The most limits that a histogram may have. */
	public static final int MAX_BUCKETS = 64;

	/**
	 * Checks the options.
	 * @throws IllegalArgumentException if the interval is not positive, a limit is
	 * negative, or there are too many limits
	 */
	public HistogramOptions {
		Limits.interval(interval);
		TreeSet<Duration> limits = new TreeSet<>();
		for (Duration limit : buckets) {
			limits.add(limit.isZero() ? limit : Limits.positive("bucket limit", limit));
		}
		if (limits.size() > MAX_BUCKETS) {
			throw new IllegalArgumentException(
					"There are " + limits.size() + " different bucket limits. Give at most " + MAX_BUCKETS + ".");
		}
		buckets = List.copyOf(limits);
	}

	/** Returns em-monitor's defaults: each minute, with limits from 1 ms to 10 s. */
	public static HistogramOptions defaults() {
		return new HistogramOptions(Duration.ofSeconds(60), List.of(Duration.ofMillis(1), Duration.ofMillis(10),
				Duration.ofMillis(100), Duration.ofSeconds(1), Duration.ofSeconds(10)), false, false);
	}

	/** Returns the defaults with another interval. */
	public static HistogramOptions every(Duration interval) {
		return defaults().withInterval(interval);
	}

	public HistogramOptions withInterval(Duration interval) {
		return new HistogramOptions(interval, this.buckets, this.stacked, this.cumulative);
	}

	public HistogramOptions withBuckets(Duration... limits) {
		return withBuckets(List.of(limits));
	}

	public HistogramOptions withBuckets(Collection<Duration> limits) {
		return new HistogramOptions(this.interval, List.copyOf(limits), this.stacked, this.cumulative);
	}

	public HistogramOptions withStacked(boolean stacked) {
		return new HistogramOptions(this.interval, this.buckets, stacked, this.cumulative);
	}

	public HistogramOptions withCumulative(boolean cumulative) {
		return new HistogramOptions(this.interval, this.buckets, this.stacked, cumulative);
	}

}
