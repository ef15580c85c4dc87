package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.report.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the time spent in each span length, for the latest intervals, and a summary of
 * their stalls and hot spots.
 * <p>
 * It is two listeners of the monitor. For each interval it holds four bytes for each
 * bucket of each group, however many loops a group has, and up to 8 sums of stalls and 5
 * hot spots. Any thread but an event loop's may read it. Reading changes nothing, so
 * readers cannot disturb each other.
 *
 * @since 0.2.0
 */
public final class SpanHistory implements AutoCloseable {

	// Tells this history's cursors from those of an earlier run or another instance.
	private final String cursorPrefix = Long.toHexString(ThreadLocalRandom.current().nextLong()) + "-";

	private final Deque<Point> points = new ArrayDeque<>();

	private final HistogramOptions options;

	private final int capacity;

	private final IntervalStalls stalls;

	private final IntervalHotspots hotspots;

	private final Subscription stallSubscription;

	private final Subscription subscription;

	private long recorded;

	/** A reader whose cursor is lower holds points that have been withdrawn. */
	private long oldestCursor;

	/**
	 * Starts to record.
	 * @param monitor whose timed loops to record
	 * @param interval the time that one point covers
	 * @param buckets the histogram's limits
	 * @param capacity how many points to keep
	 * @throws IllegalArgumentException if an argument is out of range
	 */
	public SpanHistory(LoopMonitor monitor, Duration interval, List<Duration> buckets, int capacity) {
		if (capacity < 1) {
			throw new IllegalArgumentException("The capacity is " + capacity + ". Give at least one point.");
		}
		this.options = new HistogramOptions(interval, buckets, false, false);
		this.capacity = capacity;
		this.stalls = new IntervalStalls(interval);
		this.hotspots = new IntervalHotspots(monitor);
		this.stallSubscription = monitor.onStall(this.stalls::add);
		this.subscription = monitor.monitorHistogram(this.options, this::record);
	}

	private void record(HistogramReport report) {
		add(Point.of(report, this.stalls.take(report.to()), this.hotspots.take(report.from())));
	}

	private synchronized void add(Point point) {
		this.recorded++;
		// When the clock is set back, points from its future would break the order.
		while (!this.points.isEmpty() && !this.points.getLast().to().isBefore(point.to())) {
			this.points.removeLast();
			this.oldestCursor = this.recorded;
		}
		if (this.points.size() == this.capacity) {
			this.points.removeFirst();
		}
		this.points.addLast(point);
	}

	/** Returns the interval and the sorted bucket limits of the points. */
	public HistogramOptions options() {
		return this.options;
	}

	/** Returns how many points are kept. */
	public int capacity() {
		return this.capacity;
	}

	/**
	 * Returns the points that a reader lacks.
	 * @param cursor that of the reader's last page. With null, or any text that this
	 * history cannot go on from, the page is whole.
	 */
	public synchronized Page read(@Nullable String cursor) {
		long seen = parse(cursor);
		long lacking = this.recorded - seen;
		boolean whole = seen < this.oldestCursor || lacking < 0 || lacking > this.points.size();
		return new Page(this.points.stream().skip(whole ? 0 : this.points.size() - lacking).toList(), whole,
				this.cursorPrefix + this.recorded);
	}

	private long parse(@Nullable String cursor) {
		if (cursor == null || !cursor.startsWith(this.cursorPrefix)) {
			return -1;
		}
		try {
			return Long.parseLong(cursor.substring(this.cursorPrefix.length()));
		}
		catch (NumberFormatException ex) {
			return -1;
		}
	}

	/** Stops recording. What has been recorded can still be read. */
	@Override
	public void close() {
		this.subscription.close();
		this.stallSubscription.close();
	}

	/**
	 * The answer to one reading. Immutable.
	 *
	 * @param points oldest first
	 * @param whole whether they replace the reader's points, and do not follow them
	 * @param cursor what to pass to the next reading
	 */
	public record Page(List<Point> points, boolean whole, String cursor) {
	}

}
