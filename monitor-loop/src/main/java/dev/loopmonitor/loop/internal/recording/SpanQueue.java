package dev.loopmonitor.loop.internal.recording;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A bounded queue of spans, each a start and a length, for one writer and one reader. The
 * writer is wait-free and allocates nothing; when the queue is full it drops the span and
 * counts it.
 */
public final class SpanQueue {

	private final long[] words;

	private final AtomicLong written = new AtomicLong();

	private final AtomicLong read = new AtomicLong();

	private final AtomicLong dropped = new AtomicLong();

	private int writeAt;

	private int readAt;

	SpanQueue(int capacity) {
		this.words = new long[2 * capacity];
	}

	void add(long start, long length) {
		long count = this.written.getPlain();
		if (2 * (count - this.read.getAcquire()) == this.words.length) {
			this.dropped.setRelease(this.dropped.getPlain() + 1);
			return;
		}
		this.words[this.writeAt] = start;
		this.words[this.writeAt + 1] = length;
		this.writeAt = after(this.writeAt);
		this.written.setRelease(count + 1);
	}

	/** Takes the spans that were there at the call, oldest first. */
	public void drain(SpanQueue.Reader consumer) {
		long end = this.written.getAcquire();
		for (long count = this.read.getPlain(); count < end; count++) {
			long start = this.words[this.readAt];
			long length = this.words[this.readAt + 1];
			this.readAt = after(this.readAt);
			this.read.setRelease(count + 1);
			consumer.accept(start, length);
		}
	}

	boolean isEmpty() {
		return this.written.getAcquire() == this.read.getPlain();
	}

	private int after(int index) {
		return (index + 2 < this.words.length) ? index + 2 : 0;
	}

	public long dropped() {
		return this.dropped.getAcquire();
	}

	/** Takes the start and the length of a span. */
	@FunctionalInterface
	public interface Reader {

		void accept(long startNanos, long lengthNanos);

	}

}
