package dev.loopmonitor.loop.internal.recording;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.LongStream;

/**
 * The cells in which a loop counts: the union of the limits of all histograms. Every
 * bucket is thus a whole number of cells, and a span is recorded once however many there
 * are.
 */
final class BucketLayout {

	private final long generation;

	/** Ascending. The last is {@code Long.MAX_VALUE}, for the unbounded cell. */
	private final long[] limits;

	/** By a length's number of leading zeros, the first cell that can hold it. */
	private final int[] firstCell = new int[Long.SIZE + 1];

	BucketLayout(long generation, Collection<GroupHistogram> histograms) {
		this.generation = generation;
		LongStream all = histograms.stream().flatMapToLong((histogram) -> Arrays.stream(histogram.limits()));
		this.limits = LongStream.concat(all, LongStream.of(Long.MAX_VALUE)).sorted().distinct().toArray();
		int cell = 0;
		for (int zeros = Long.SIZE - 1; zeros > 0; zeros--) {
			cell = scan(cell, Long.MIN_VALUE >>> zeros);
			this.firstCell[zeros] = cell;
		}
	}

	/** Returns the first cell whose limit is strictly greater than the length. */
	int cellOf(long nanos) {
		return scan(this.firstCell[Long.numberOfLeadingZeros(nanos)], nanos);
	}

	private int scan(int from, long nanos) {
		long[] limits = this.limits;
		int cell = from;
		while (nanos >= limits[cell] && cell < limits.length - 1) {
			cell++;
		}
		return cell;
	}

	long limit(int cell) {
		return this.limits[cell];
	}

	int cells() {
		return this.limits.length;
	}

	long generation() {
		return this.generation;
	}

}
