package dev.loopmonitor.loop.snapshot;

import java.time.Instant;
import java.util.List;
import java.util.Locale;

import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.source.GroupKind;
import org.jspecify.annotations.Nullable;

/**
 * One group of loops. Immutable. What is unknown is null.
 *
 * @param name the group's name
 * @param mode how it is watched
 * @param transport such as {@code epoll}; several are joined by commas
 * @param histogram every span since the monitor started, each in one bucket; null in
 * probe mode
 * @param lastInterval the latest finished interval, stacked and cumulative as configured
 * @param loops the loops that have not been shut down
 * @param skew set while one loop has long carried most of the work
 * @param kind what its threads are for
 */
public record GroupSnapshot(String name, Mode mode, @Nullable String transport, @Nullable List<Bucket> histogram,
		@Nullable Interval lastInterval, List<LoopSnapshot> loops, @Nullable Skew skew, GroupKind kind) {

	/**
	 * Creates a snapshot.
	 * @since 0.2.0
	 */
	public GroupSnapshot {
		histogram = (histogram != null) ? List.copyOf(histogram) : null;
		loops = List.copyOf(loops);
	}

	/** Creates the snapshot of a group of event loops. */
	public GroupSnapshot(String name, Mode mode, @Nullable String transport, @Nullable List<Bucket> histogram,
			@Nullable Interval lastInterval, List<LoopSnapshot> loops, @Nullable Skew skew) {
		this(name, mode, transport, histogram, lastInterval, loops, skew, GroupKind.EVENT_LOOP);
	}

	/** How a group is watched. */
	public enum Mode {

		/** Every span is timed. */
		SPANS,

		/** A probe task finds lag and stalls. There is no histogram. */
		PROBE;

		/** Returns the name used in JSON and logs. */
		public String label() {
			return name().toLowerCase(Locale.ROOT);
		}

	}

	/**
	 * The histogram of one interval.
	 *
	 * @param from its start
	 * @param to its end
	 * @param histogram its buckets, shortest first
	 */
	public record Interval(Instant from, Instant to, List<Bucket> histogram) {

		public Interval {
			histogram = List.copyOf(histogram);
		}

	}

	/**
	 * One loop carries most of a group's work.
	 *
	 * @param loop the loop's name
	 * @param share its part of the group's recent busy time, up to 1
	 * @param since when it began to
	 */
	public record Skew(String loop, double share, Instant since) {

	}

}
