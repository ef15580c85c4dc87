package dev.loopmonitor.support;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * JCTools' queue for many producers and one consumer, with a bound in bytes and a way to
 * close it. A producer first reserves room, with one compare-and-set that checks both
 * bounds and the closed flag, and then adds its item, which cannot fail.
 *
 * @param <T> the type of item
 */
final class BoundedQueue<T extends AsyncQueue.Item> {

	private static final int BYTES_SHIFT = 24;

	private static final long COUNT_MASK = (1L << BYTES_SHIFT) - 1;

	private static final long CLOSED = Long.MIN_VALUE;

	// An atomic array's method takes heap when it is first called. Failing for lack of it
	// between two stores would leave a queue stuck for good.
	static {
		BoundedQueue<AsyncQueue.Item> scratch = new BoundedQueue<>(1, 1);
		scratch.offer(() -> 0);
		scratch.remove(Objects.requireNonNull(scratch.peek()));
	}

	/** The variant without {@code sun.misc.Unsafe}, of which Java 24 and later warn. */
	private final MpscAtomicArrayQueue<T> items;

	/** The closed flag in the sign bit, then the reserved bytes, then the item count. */
	private final AtomicLong reserved = new AtomicLong();

	private final int maxItems;

	private final long maxBytes;

	BoundedQueue(int maxItems, long maxBytes) {
		this.items = new MpscAtomicArrayQueue<>(maxItems);
		this.maxItems = maxItems;
		this.maxBytes = maxBytes;
	}

	/** Adds an item, unless the queue is full or closed. */
	boolean offer(T item) {
		long bytes = item.bytes();
		long before;
		do {
			before = this.reserved.get();
			if (!admits(before, bytes)) {
				return false;
			}
		}
		while (!this.reserved.compareAndSet(before, before + room(bytes)));
		return this.items.offer(item);
	}

	/** Returns the oldest item, or null if it is not there yet. Consumer only. */
	@Nullable T peek() {
		return this.items.relaxedPeek();
	}

	/** Frees the room of the item that {@link #peek} returned. Consumer only. */
	void remove(T item) {
		this.items.poll();
		this.reserved.addAndGet(-room(item.bytes()));
	}

	/** Refuses all further items, and tells whether this call was the first. */
	boolean close() {
		return this.reserved.getAndUpdate((before) -> before | CLOSED) >= 0;
	}

	boolean isClosed() {
		return this.reserved.get() < 0;
	}

	/** Tells whether the queue is closed and empty, which is then for good. */
	boolean isFinished() {
		return this.reserved.get() == CLOSED;
	}

	boolean hasRoomFor(T item) {
		return admits(this.reserved.get(), item.bytes());
	}

	boolean isHalfFull() {
		long now = this.reserved.get() & ~CLOSED;
		return (now & COUNT_MASK) > this.maxItems / 2 || (now >>> BYTES_SHIFT) > this.maxBytes / 2;
	}

	/** Counts the items, including those whose producers have only reserved room. */
	int size() {
		return (int) (this.reserved.get() & COUNT_MASK);
	}

	/** Returns how many items have ever been added. */
	long added() {
		return this.items.currentProducerIndex();
	}

	/** Returns how many items have ever been removed. */
	long removed() {
		return this.items.currentConsumerIndex();
	}

	private boolean admits(long state, long bytes) {
		return state >= 0 && (state & COUNT_MASK) < this.maxItems && bytes <= this.maxBytes - (state >>> BYTES_SHIFT);
	}

	private static long room(long bytes) {
		return (bytes << BYTES_SHIFT) + 1;
	}

}
