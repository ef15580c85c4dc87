package dev.loopmonitor.support;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

import org.jspecify.annotations.Nullable;

/**
 * A lock-free queue for many producers and one consumer, with bounds in items and in
 * bytes, and a way to close it. One compare-and-set checks all three and claims a slot,
 * and filling that slot cannot fail.
 * <p>
 * The slots are in small chunks that are used once. An array queue, such as JCTools', is
 * soon in the old generation, where G1 follows each store with a fence, and it needs a
 * second compare-and-set for the bytes. That makes a Hastur call a fifth dearer.
 *
 * @param <T> the type of item
 */
final class BoundedQueue<T extends AsyncQueue.Item> {

	static final int CHUNK_SLOTS = 128;

	private static final int BYTES_SHIFT = 24;

	private static final long COUNT_MASK = (1L << BYTES_SHIFT) - 1;

	private static final long CLOSED = Long.MIN_VALUE;

	private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

	// An atomic's method takes heap when it is first called. Failing for lack of it
	// between two stores would leave a queue stuck for good.
	static {
		BoundedQueue<AsyncQueue.Item> scratch = new BoundedQueue<>(1, 1);
		for (int i = 0; i <= CHUNK_SLOTS; i++) {
			scratch.offer(() -> 0);
			scratch.remove(Objects.requireNonNull(scratch.peek()));
		}
	}

	/**
	 * The closed flag in the sign bit, and the sum of the {@link #room} of all items ever
	 * added. The sum wraps round, and only its distance from {@link #freed} counts.
	 */
	private final AtomicLong claimed = new AtomicLong();

	/** The same sum for the items removed. Consumer writes. */
	private final AtomicLong freed = new AtomicLong();

	/** The chunk of the next slot to claim, or the full one before it. */
	private final AtomicReference<Chunk> tail;

	private final int maxItems;

	private final long maxBytes;

	/** Consumer only, as is the next. */
	private Chunk head = new Chunk(0);

	private long removed;

	BoundedQueue(int maxItems, long maxBytes) {
		this.tail = new AtomicReference<>(this.head);
		this.maxItems = maxItems;
		this.maxBytes = maxBytes;
	}

	/** Adds an item, unless the queue is closed, or it or the heap is full. */
	boolean offer(T item) {
		long bytes = item.bytes();
		// It comes first, since a call after the claim could run out of stack.
		VarHandle.releaseFence();
		while (true) {
			long before = this.claimed.get();
			Chunk chunk = tail();
			int slot = chunk.slotOf(before);
			boolean admitted = admits(held(before), bytes);
			// What was read after the sum goes with it only if the sum is unchanged.
			if (admitted && slot < CHUNK_SLOTS) {
				if (this.claimed.compareAndSet(before, (before + room(bytes)) & ~CLOSED)) {
					chunk.slots[slot] = item;
					return true;
				}
			}
			else if (this.claimed.get() == before && (!admitted || !extend(chunk))) {
				return false;
			}
		}
	}

	/** Moves the tail on from a full chunk, unless the heap has no room for another. */
	private boolean extend(Chunk full) {
		try {
			Chunk fresh = new Chunk(full.first + CHUNK_SLOTS);
			this.tail.compareAndSet(full, Objects.requireNonNullElse(full.next.compareAndExchange(null, fresh), fresh));
			return true;
		}
		catch (OutOfMemoryError ex) {
			return false;
		}
	}

	/** Returns the oldest item, or null if it is not there yet. Consumer only. */
	@SuppressWarnings("unchecked")
	@Nullable T peek() {
		Chunk chunk = this.head;
		if (chunk.slotOf(this.removed) == CHUNK_SLOTS) {
			Chunk next = chunk.next.get();
			if (next == null) {
				return null;
			}
			this.tail.compareAndSet(chunk, next);
			// A dead chunk in the old generation would keep all later ones alive.
			chunk.next.set(chunk);
			this.head = next;
		}
		return (T) SLOT.getAcquire(this.head.slots, this.head.slotOf(this.removed));
	}

	/** Frees the room of the item that {@link #peek} returned. Consumer only. */
	void remove(T item) {
		this.head.slots[this.head.slotOf(this.removed++)] = null;
		this.freed.set(this.freed.getPlain() + room(item.bytes()));
	}

	/** Refuses all further items, and tells whether this call was the first. */
	boolean close() {
		return this.claimed.getAndUpdate((before) -> before | CLOSED) >= 0;
	}

	boolean isClosed() {
		return this.claimed.get() < 0;
	}

	/** Tells whether the queue is closed and empty, which is then for good. */
	boolean isFinished() {
		return held() == CLOSED;
	}

	boolean hasRoomFor(T item) {
		return admits(held(), item.bytes());
	}

	boolean isHalfFull() {
		long held = held() & ~CLOSED;
		return (held & COUNT_MASK) > this.maxItems / 2 || (held >>> BYTES_SHIFT) > this.maxBytes / 2;
	}

	/** Counts the items, including those whose producers have only claimed a slot. */
	int size() {
		return (int) (held() & COUNT_MASK);
	}

	/** Returns how many items have ever been added. */
	long added() {
		Chunk chunk = tail();
		return chunk.first + chunk.slotOf(this.claimed.get());
	}

	/** Returns how many items have ever been removed. Consumer only. */
	long removed() {
		return this.removed;
	}

	@SuppressWarnings("NullAway")
	private Chunk tail() {
		return this.tail.get();
	}

	/** Returns the closed flag, then the bytes held, then the number of items held. */
	private long held() {
		while (true) {
			long claimed = this.claimed.get();
			long held = held(claimed);
			if (this.claimed.get() == claimed) {
				return held;
			}
		}
	}

	private long held(long claimed) {
		return (claimed & CLOSED) | ((claimed - this.freed.get()) & ~CLOSED);
	}

	private boolean admits(long held, long bytes) {
		return held >= 0 && (held & COUNT_MASK) < this.maxItems && bytes <= this.maxBytes - (held >>> BYTES_SHIFT);
	}

	/** Returns the bytes in the high bits, and a count of 1 in the low ones. */
	private static long room(long bytes) {
		return (bytes << BYTES_SHIFT) + 1;
	}

	private static final class Chunk {

		final @Nullable Object[] slots = new Object[CHUNK_SLOTS];

		/** The chunk itself, once the consumer has left it. */
		final AtomicReference<@Nullable Chunk> next = new AtomicReference<>();

		/** How many items came before its first. */
		final long first;

		Chunk(long first) {
			this.first = first;
		}

		/** Takes a count of items, or a sum of their room. */
		int slotOf(long count) {
			return (int) ((count - this.first) & COUNT_MASK);
		}

	}

}
