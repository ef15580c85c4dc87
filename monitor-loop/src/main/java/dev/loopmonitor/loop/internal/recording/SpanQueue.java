package dev.loopmonitor.loop.internal.recording;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A bounded queue of pairs of numbers, for one writer and one reader. The writer is
 * wait-free and allocates nothing; when the queue is full it drops the pair and counts
 * it.
 */
final class SpanQueue {

	private final long[] words;

	private final AtomicLong written = new AtomicLong();

	private final AtomicLong read = new AtomicLong();

	private final AtomicLong dropped = new AtomicLong();

	private int writeAt;

	private int readAt;

	SpanQueue(int capacity) {
		this.words = new long[2 * capacity];
	}

	void add(long first, long second) {
		long count = this.written.getPlain();
		if (2 * (count - this.read.getAcquire()) == this.words.length) {
			this.dropped.setRelease(this.dropped.getPlain() + 1);
			return;
		}
		this.words[this.writeAt] = first;
		this.words[this.writeAt + 1] = second;
		this.writeAt = after(this.writeAt);
		this.written.setRelease(count + 1);
	}

	/** Takes the pairs that were there at the call, oldest first. */
	void drain(PairConsumer consumer) {
		long end = this.written.getAcquire();
		for (long count = this.read.getPlain(); count < end; count++) {
			long first = this.words[this.readAt];
			long second = this.words[this.readAt + 1];
			this.readAt = after(this.readAt);
			this.read.setRelease(count + 1);
			consumer.accept(first, second);
		}
	}

	boolean isEmpty() {
		return this.written.getAcquire() == this.read.getPlain();
	}

	private int after(int index) {
		return (index + 2 < this.words.length) ? index + 2 : 0;
	}

	long dropped() {
		return this.dropped.getAcquire();
	}

}
