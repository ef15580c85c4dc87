package dev.loopmonitor.loop.internal.record;

/**
 * A count and a sum of spans for each bucket. It does not change once it has left this
 * package.
 */
public final class Totals {

	private final long[] counts;

	private final long[] nanos;

	/** Creates totals of zero. */
	public Totals(int buckets) {
		this.counts = new long[buckets];
		this.nanos = new long[buckets];
	}

	void add(int bucket, long count, long nanos) {
		this.counts[bucket] += count;
		this.nanos[bucket] += nanos;
	}

	Totals copy() {
		return plus(new Totals(buckets()));
	}

	public Totals plus(Totals other) {
		return combine(other, 1);
	}

	public Totals minus(Totals other) {
		return combine(other, -1);
	}

	private Totals combine(Totals other, int sign) {
		Totals result = new Totals(buckets());
		for (int i = 0; i < buckets(); i++) {
			result.add(i, this.counts[i] + sign * other.counts[i], this.nanos[i] + sign * other.nanos[i]);
		}
		return result;
	}

	/** Returns totals in which each bucket also holds all that are below it. */
	public Totals stacked() {
		Totals result = copy();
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
