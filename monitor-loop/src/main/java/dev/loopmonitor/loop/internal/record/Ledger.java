package dev.loopmonitor.loop.internal.record;

/**
 * What has been read from a group's tables of one layout, summed over the loops. The sums
 * form a Fenwick tree, so a tally pays for its own buckets and not for every cell.
 * Guarded by the group.
 */
final class Ledger {

	private final Layout layout;

	private final long[] counts;

	private final long[] nanos;

	Ledger(Layout layout) {
		this.layout = layout;
		this.counts = new long[layout.cells() + 1];
		this.nanos = new long[layout.cells() + 1];
	}

	Layout layout() {
		return this.layout;
	}

	void add(int cell, long count, long nanos) {
		for (int node = cell + 1; node < this.counts.length; node += node & -node) {
			this.counts[node] += count;
			this.nanos[node] += nanos;
		}
	}

	/** Adds this ledger to a tally's totals, unless it is older than the tally. */
	void addTo(Tally tally, Totals totals) {
		if (this.layout.generation() < tally.generation()) {
			return;
		}
		long[] limits = tally.limits();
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
