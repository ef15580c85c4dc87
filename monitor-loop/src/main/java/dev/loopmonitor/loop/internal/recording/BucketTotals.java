package dev.loopmonitor.loop.internal.recording;

/**
 * A count and a sum of spans for each bucket. It does not change once it has left this
 * package.
 */
public final class BucketTotals {

	private final long[] counts;

	private final long[] nanos;

	/** Creates totals of zero. */
	public BucketTotals(int buckets) {
		this.counts = new long[buckets];
		this.nanos = new long[buckets];
	}

	void add(int bucket, long count, long nanos) {
		this.counts[bucket] += count;
		this.nanos[bucket] += nanos;
	}

	BucketTotals copy() {
		return plus(new BucketTotals(buckets()));
	}

	public BucketTotals plus(BucketTotals other) {
		return combine(other, 1);
	}

	public BucketTotals minus(BucketTotals other) {
		return combine(other, -1);
	}

	private BucketTotals combine(BucketTotals other, int sign) {
		BucketTotals result = new BucketTotals(buckets());
		for (int i = 0; i < buckets(); i++) {
			result.add(i, this.counts[i] + sign * other.counts[i], this.nanos[i] + sign * other.nanos[i]);
		}
		return result;
	}

	/** Returns totals in which each bucket also holds all that are below it. */
	public BucketTotals stacked() {
		BucketTotals result = copy();
		for (int i = 1; i < buckets(); i++) {
			result.add(i, result.counts[i - 1], result.nanos[i - 1]);
		}
		return result;
	}

	public int buckets() {
		return this.counts.length;
	}

	public long count(int bucket) {
		return this.counts[bucket];
	}

	public double seconds(int bucket) {
		return this.nanos[bucket] / 1e9;
	}

}
