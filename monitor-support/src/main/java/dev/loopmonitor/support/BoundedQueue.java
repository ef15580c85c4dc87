package dev.loopmonitor.support;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;

import org.jspecify.annotations.Nullable;

/**
 * The queue inside {@link AsyncQueue}: many producers, one consumer, bounded in items and in
 * bytes. One CAS checks both bounds and the closed flag and claims a slot. A library's
 * queue would need a second one for the bytes.
 * <p>
 * A <em>position</em> is the sum, modulo 2<sup>63</sup>, of {@code bytes << 24 | 1} over
 * all items so far. Its low bits give the next slot, and the difference of two positions
 * holds the items and the bytes between them.
 *
 * @param <T> the type of item
 */
final class BoundedQueue<T extends AsyncQueue.Item> {

	private static final int BYTES_SHIFT = 24;

	private static final long COUNT_MASK = (1L << BYTES_SHIFT) - 1;

	private static final long CLOSED = Long.MIN_VALUE;

	/** The index of the producers' position, whose sign bit is the closed flag. */
	private static final int TAIL = 16;

	/** The index of the consumer's position, on a cache line of its own. */
	private static final int HEAD = 32;

	/**
	 * The index of a recent head, on a third line. The head changes with every item, so
	 * producers would keep missing the cache. They read it only near the bounds.
	 */
	private static final int RECENT_HEAD = 48;

	/** The bits of a difference that stay clear below 64 items and 64 KiB. */
	private static final long FAR_BEHIND = ~(63L | 0xFFFFL << BYTES_SHIFT);

	// An atomic array's method takes heap when it is first called. Failing for lack of it
	// between two stores would leave a queue stuck for good.
	static {
		BoundedQueue<AsyncQueue.Item> scratch = new BoundedQueue<>(1, 1, 0);
		AsyncQueue.Item item = () -> 0;
		scratch.offer(item);
		scratch.remove(Objects.requireNonNull(scratch.peek()));
	}

	private final AtomicLongArray positions = new AtomicLongArray(64);

	private final AtomicReferenceArray<@Nullable T> slots;

	private final int mask;

	private final int maxItems;

	private final long maxBytes;

	BoundedQueue(int maxItems, long maxBytes, long start) {
		this.slots = new AtomicReferenceArray<>(Integer.highestOneBit(2 * maxItems - 1));
		this.mask = this.slots.length() - 1;
		this.maxItems = maxItems;
		this.maxBytes = maxBytes;
		this.positions.set(HEAD, start);
		this.positions.set(RECENT_HEAD, start);
		this.positions.set(TAIL, start);
	}

	/**
	 * Adds an item.
	 * @return the load that it found, which is exact from {@link #isHalfFull} on, or -1
	 * if it was refused
	 */
	long offer(T item) {
		long bytes = item.bytes();
		while (true) {
			long tail = this.positions.get(TAIL);
			// The head may have passed a stale tail. Either branch finds that out.
			long load = (tail - this.positions.getAcquire(RECENT_HEAD)) & ~CLOSED;
			if (isHalfFull(load) || !fits(load, bytes)) {
				load = (tail - head()) & ~CLOSED;
			}
			if (tail < 0 || !fits(load, bytes)) {
				if (this.positions.get(TAIL) == tail) {
					return -1;
				}
			}
			else if (this.positions.compareAndSet(TAIL, tail, after(tail, bytes))) {
				this.slots.setRelease((int) tail & this.mask, item);
				return load;
			}
		}
	}

	/** Returns the oldest item, or null if it is not there yet. Consumer only. */
	@Nullable T peek() {
		return this.slots.getAcquire((int) head() & this.mask);
	}

	/** Frees the room of the item that {@link #peek} returned. Consumer only. */
	void remove(T item) {
		long head = head();
		this.slots.setPlain((int) head & this.mask, null);
		long next = after(head, item.bytes());
		this.positions.setRelease(HEAD, next);
		if (((next - this.positions.getPlain(RECENT_HEAD)) & ~CLOSED & FAR_BEHIND) != 0) {
			this.positions.setRelease(RECENT_HEAD, next);
		}
	}

	/** Refuses all further items, and tells whether this call was the first. */
	boolean close() {
		return this.positions.getAndUpdate(TAIL, (tail) -> tail | CLOSED) >= 0;
	}

	boolean isClosed() {
		return this.positions.get(TAIL) < 0;
	}

	/** Tells whether the queue is closed and empty, which is then for good. */
	boolean isFinished() {
		return this.positions.get(TAIL) == (head() | CLOSED);
	}

	boolean hasRoomFor(T item) {
		return fits(load(), item.bytes());
	}

	boolean isHalfFull(long load) {
		return (load & COUNT_MASK) >= this.maxItems / 2 || (load >>> BYTES_SHIFT) >= this.maxBytes / 2;
	}

	/** Counts the items, including those whose producers have only claimed a slot. */
	int size() {
		return (int) (load() & COUNT_MASK);
	}

	long head() {
		return this.positions.getAcquire(HEAD);
	}

	long tail() {
		return this.positions.get(TAIL) & ~CLOSED;
	}

	static boolean hasReached(long position, long target) {
		return (position - target) << 1 >= 0;
	}

	private long load() {
		long head = head();
		return (tail() - head) & ~CLOSED;
	}

	private boolean fits(long load, long bytes) {
		return (load & COUNT_MASK) < this.maxItems && bytes <= this.maxBytes - (load >>> BYTES_SHIFT);
	}

	private static long after(long position, long bytes) {
		return (position + (bytes << BYTES_SHIFT) + 1) & ~CLOSED;
	}

}
