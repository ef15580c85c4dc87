package dev.loopmonitor.loop.internal.recording;

/**
 * An exact histogram, with limits of its own, of the spans that ended in a group since
 * the histogram was opened. Its totals never fall. Not for loop threads.
 */
public final class GroupHistogram {

	private final RecorderGroup group;

	private final long[] limits;

	private final long generation;

	/** What came from buckets that no longer exist. Guarded by the group. */
	private final BucketTotals retained;

	GroupHistogram(RecorderGroup group, long[] limits, long generation) {
		this.group = group;
		this.limits = limits.clone();
		this.generation = generation;
		this.retained = new BucketTotals(limits.length + 1);
	}

	/** Returns one bucket for each limit, and the unbounded one. */
	public BucketTotals read() {
		return this.group.read(this);
	}

	/** Stops counting. Later reads give the totals of this moment. */
	public void close() {
		this.group.close(this);
	}

	long[] limits() {
		return this.limits;
	}

	long generation() {
		return this.generation;
	}

	BucketTotals retained() {
		return this.retained;
	}

}
