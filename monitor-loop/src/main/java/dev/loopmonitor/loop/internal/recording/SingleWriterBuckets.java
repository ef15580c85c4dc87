package dev.loopmonitor.loop.internal.recording;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One loop's count and sum of spans for each cell of a layout. The loop's thread writes,
 * and any thread may read.
 * <p>
 * A cell is a count and two sums, and the count's lowest bit selects the sum that goes
 * with it. The writer fills in the other sum and then raises the count, so a reader gets
 * a matching pair even while the writer is descheduled between the two stores.
 */
final class SingleWriterBuckets {

	/** Keeps other loops' words off the cache lines of the cells. */
	private static final int PADDING = 8;

	private static final int CELL_WORDS = 3;

	private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

	private final BucketLayout layout;

	private final long[] words;

	/**
	 * The writer's last cell: where it is, and the lengths that it holds. Finding it
	 * again need not wait for the clock's result, which saves most of the cost of
	 * recording.
	 */
	private int lastAt;

	private long lastFrom;

	private long lastBelow;

	/** No cell from here on has been written, which spares a reader most of them. */
	private volatile int usedCells;

	private volatile boolean sealed;

	SingleWriterBuckets(BucketLayout layout) {
		this.layout = layout;
		this.words = new long[2 * PADDING + CELL_WORDS * layout.cells()];
	}

	void add(long nanos) {
		if (nanos < this.lastFrom || nanos >= this.lastBelow) {
			moveTo(this.layout.cellOf(nanos));
		}
		long[] words = this.words;
		int at = this.lastAt;
		long count = words[at];
		int side = (int) count & 1;
		WORD.setRelease(words, at + 2 - side, words[at + 1 + side] + nanos);
		WORD.setRelease(words, at, count + 1);
	}

	private void moveTo(int cell) {
		if (cell >= this.usedCells) {
			this.usedCells = cell + 1;
		}
		this.lastAt = PADDING + CELL_WORDS * cell;
		this.lastFrom = (cell > 0) ? this.layout.limit(cell - 1) : 0;
		this.lastBelow = this.layout.limit(cell);
	}

	/** Adds the cells to a histogram's totals, unless they are older than it is. */
	void addTo(GroupHistogram histogram, BucketTotals totals) {
		if (this.layout.generation() < histogram.generation()) {
			return;
		}
		long[] limits = histogram.limits();
		int bucket = 0;
		for (int cell = 0, used = this.usedCells; cell < used; cell++) {
			if (bucket < limits.length && this.layout.limit(cell) > limits[bucket]) {
				bucket++;
			}
			int at = PADDING + CELL_WORDS * cell;
			long count;
			long nanos;
			do {
				count = (long) WORD.getAcquire(this.words, at);
				nanos = (long) WORD.getAcquire(this.words, at + 1 + ((int) count & 1));
			}
			while (count != (long) WORD.getAcquire(this.words, at));
			totals.add(bucket, count, nanos);
		}
	}

	/** Promises that nothing more will be written. */
	void seal() {
		this.sealed = true;
	}

	boolean isSealed() {
		return this.sealed;
	}

}
