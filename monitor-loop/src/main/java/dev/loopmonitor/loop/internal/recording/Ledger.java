package dev.loopmonitor.loop.internal.recording;

/**
 * What has been read from a group's tables of one layout, summed over the loops. The sums
 * form a Fenwick tree, so a tally pays for its own buckets and not for every cell.
 * Guarded by the group.
 */
final class Ledger {

	private final BucketLayout layout;

	private final long[] counts;

	private final long[] nanos;

	Ledger(BucketLayout layout) {
		this.layout = layout;
		this.counts = new long[layout.cells() + 1];
		this.nanos = new long[layout.cells() + 1];
	}

	BucketLayout layout() {
		return this.layout;
	}

	void add(int cell, long count, long nanos) {
		for (int node = cell + 1; node < this.counts.length; node += node & -node) {
			this.counts[node] += count;
			this.nanos[node] += nanos;
		}
	}

	/** Adds this ledger to a tally's totals, unless it is older than the tally. */
	void addTo(GroupHistogram histogram, BucketTotals totals) {
		if (this.layout.generation() < histogram.generation()) {
			return;
		}
		long[] limits = histogram.limits();
		long countBelow = 0;
		long nanosBelow = 0;
		for (int bucket = 0; bucket <= limits.length; bucket++) {
			int cells = (bucket < limits.length) ? this.layout.cellsBelow(limits[bucket]) : this.layout.cells();
			long count = 0;
			long nanos = 0;
			for (int node = cells; node > 0; node -= node & -node) {
				count += this.counts[node];
				nanos += this.nanos[node];
			}
			totals.add(bucket, count - countBelow, nanos - nanosBelow);
			countBelow = count;
			nanosBelow = nanos;
		}
	}

}
