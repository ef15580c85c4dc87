package dev.loopmonitor.loop.internal.recording;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One loop's count and sum of spans for each cell of a layout. The loop's thread writes,
 * and one thread at a time posts what is new to the ledger.
 * <p>
 * A cell is a count and two sums, and the count's lowest bit selects the sum that goes
 * with it. The writer fills in the other sum and then raises the count, so a reader gets
 * a matching pair even while the writer is descheduled between the two stores.
 * <p>
 * Many listeners with limits of their own make a wide table. Its writer leaves a trail of
 * the cells that it moves to, so that not each of them has to read all of it.
 */
final class SingleWriterBuckets {

	/** Reading up to this many cells is too cheap to ask the loop for a trail. */
	static final int NARROW_CELLS = 64;

	private static final int PADDING = 8;

	private static final int CELL_WORDS = 3;

	/** The word that counts the writer's moves. */
	private static final int MOVES = PADDING - 1;

	private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

	private static final VarHandle STEP = MethodHandles.arrayElementVarHandle(int[].class);

	private final Ledger ledger;

	private final BucketLayout layout;

	private final long[] words;

	/** The cells of the latest moves, as a ring. Empty in a narrow table. */
	private final int[] trail;

	/** Each cell's count and sum as last posted. */
	private final long[] posted;

	private long postedMoves;

	/**
	 * The writer's last cell: where it is, and the lengths that it holds. Finding it
	 * again need not wait for the clock's result, which saves most of the cost of
	 * recording.
	 */
	private int lastAt;

	private long lastFrom;

	private long lastBelow;

	private volatile boolean sealed;

	SingleWriterBuckets(Ledger ledger) {
		this.ledger = ledger;
		this.layout = ledger.layout();
		int cells = this.layout.cells();
		this.words = new long[2 * PADDING + CELL_WORDS * cells];
		this.trail = new int[(cells > NARROW_CELLS) ? Integer.highestOneBit(cells) : 0];
		this.posted = new long[2 * cells];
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
		this.lastAt = PADDING + CELL_WORDS * cell;
		this.lastFrom = (cell > 0) ? this.layout.limit(cell - 1) : 0;
		this.lastBelow = this.layout.limit(cell);
		if (this.trail.length > 0) {
			long moves = this.words[MOVES];
			STEP.setRelease(this.trail, step(moves), cell);
			WORD.setRelease(this.words, MOVES, moves + 1);
		}
	}

	private int step(long move) {
		return (int) move & (this.trail.length - 1);
	}

	/** Adds the spans since the last call to the ledger. */
	void post() {
		long moves = moves();
		// The writer may have added to the cell that it was in at the last call.
		if (!postTrail(Math.max(0, this.postedMoves - 1), moves)) {
			for (int cell = 0; cell < this.layout.cells(); cell++) {
				post(cell);
			}
		}
		this.postedMoves = moves;
	}

	/** Returns false if the writer has overwritten part of this stretch of the trail. */
	private boolean postTrail(long from, long to) {
		if (to - from >= this.trail.length) {
			return false;
		}
		for (long move = from; move < to; move++) {
			post((int) STEP.getAcquire(this.trail, step(move)));
		}
		return moves() - from < this.trail.length;
	}

	private long moves() {
		return (long) WORD.getAcquire(this.words, MOVES);
	}

	private void post(int cell) {
		int at = PADDING + CELL_WORDS * cell;
		long count;
		long nanos;
		do {
			count = (long) WORD.getAcquire(this.words, at);
			nanos = (long) WORD.getAcquire(this.words, at + 1 + ((int) count & 1));
		}
		while (count != (long) WORD.getAcquire(this.words, at));
		if (count != this.posted[2 * cell]) {
			this.ledger.add(cell, count - this.posted[2 * cell], nanos - this.posted[2 * cell + 1]);
			this.posted[2 * cell] = count;
			this.posted[2 * cell + 1] = nanos;
		}
	}

	Ledger ledger() {
		return this.ledger;
	}

	/** Promises that nothing more will be written. */
	void seal() {
		this.sealed = true;
	}

	boolean isSealed() {
		return this.sealed;
	}

}
