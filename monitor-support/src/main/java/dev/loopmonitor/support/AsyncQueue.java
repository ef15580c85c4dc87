package dev.loopmonitor.support;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

import org.jspecify.annotations.Nullable;

/**
 * Passes items from any number of threads to one daemon thread, through a queue that is
 * bounded in items and in bytes. Each producer's items keep their order.
 * <p>
 * {@link #offer(Item)} is lock-free and may be called on an event loop. It never starts
 * the thread, since that locks and blocks: the owner calls {@link #start()} as it is
 * built. While items keep coming the consumer polls between batches, which spares
 * producers a system call to wake it. Before the first item, and once idle, it parks
 * until woken.
 *
 * @param <T> the type of item
 */
public final class AsyncQueue<T extends AsyncQueue.Item> {

	/** The largest allowed bound in items. */
	public static final int MAX_ITEMS = 1 << 22;

	/** The largest allowed bound in bytes. */
	public static final long MAX_BYTES = (1L << 38) - 1;

	private static final int UNSTARTED = 0;

	private static final int WORKING = 1;

	private static final int POLLING = 2;

	private static final int PARKED = 3;

	private static final int BATCH = 256;

	private static final long POLL_NANOS = 1_000_000;

	private static final int POLLS_BEFORE_PARKING = 20;

	private final AtomicInteger state = new AtomicInteger(UNSTARTED);

	private final LongAdder dropped = new LongAdder();

	private final LongAdder failures = new LongAdder();

	private final AtomicReference<@Nullable Suspension> suspension = new AtomicReference<>();

	private final BoundedQueue<T> queue;

	private final long maxBytes;

	private final Sink<T> sink;

	/** Made in advance, so that a full heap cannot skip the call. */
	private final Runnable endOfBatch;

	private final Thread thread;

	/** How many items belong to batches that have ended. Consumer writes. */
	private volatile long finished;

	private volatile boolean abandoned;

	/** Whether a producer changed the state, and had no stack left to wake the thread. */
	private volatile boolean wakeUpOwed;

	/** Whether the sink holds the oldest item, which still takes up its room. */
	private volatile boolean accepting;

	/**
	 * Creates a queue whose thread is not yet started. The bounds include the item that
	 * the sink is working on.
	 */
	public AsyncQueue(String threadName, int maxItems, long maxBytes, Sink<T> sink) {
		if (maxItems < 1 || maxItems > MAX_ITEMS || maxBytes < 1 || maxBytes > MAX_BYTES) {
			throw new IllegalArgumentException("A queue holds 1 to " + MAX_ITEMS + " items and 1 to " + MAX_BYTES
					+ " bytes, not " + maxItems + " items and " + maxBytes + " bytes");
		}
		this.queue = new BoundedQueue<>(maxItems, maxBytes);
		this.maxBytes = maxBytes;
		this.sink = sink;
		this.endOfBatch = sink::endOfBatch;
		this.thread = new Thread(null, this::consume, threadName, 0, false);
		this.thread.setDaemon(true);
	}

	/**
	 * Queues an item without waiting.
	 * @return false if the item was dropped, because the queue is full or closed
	 */
	public boolean offer(T item) {
		if (tryOffer(item)) {
			return true;
		}
		this.dropped.increment();
		return false;
	}

	/**
	 * Queues an item, waiting for room if need be. Not for event loops. An interrupt does
	 * not end the wait and is kept. The consumer thread itself never waits.
	 * @return false if the item was dropped
	 */
	public boolean offer(T item, Duration maxWait) {
		if (tryOffer(item)) {
			return true;
		}
		if (item.bytes() <= this.maxBytes) {
			long start = System.nanoTime();
			long limit = TimeUnit.NANOSECONDS.convert(maxWait);
			while (await(() -> isClosed() || this.queue.hasRoomFor(item), start, limit) && !isClosed()) {
				if (tryOffer(item)) {
					return true;
				}
				if (System.nanoTime() - start >= limit) {
					break;
				}
			}
		}
		this.dropped.increment();
		return false;
	}

	private boolean tryOffer(T item) {
		if (!this.queue.offer(item)) {
			if (this.queue.size() > 0) {
				wake();
			}
			return false;
		}
		int seen = this.state.get();
		if ((seen != WORKING && (seen != POLLING || this.queue.isHalfFull())) || this.wakeUpOwed) {
			wake();
		}
		return true;
	}

	/**
	 * Starts the consumer thread, unless it is started. Items that came earlier have
	 * waited for it. Not for event loops.
	 * @throws OutOfMemoryError if the process is out of threads
	 */
	public void start() {
		if (this.state.compareAndSet(UNSTARTED, WORKING)) {
			try {
				this.thread.start();
			}
			catch (OutOfMemoryError ex) {
				this.state.set(UNSTARTED);
				throw ex;
			}
		}
	}

	private void wake() {
		int seen = this.state.get();
		if (((seen == POLLING || seen == PARKED) && this.state.compareAndSet(seen, WORKING)) || this.wakeUpOwed) {
			this.wakeUpOwed = false;
			try {
				LockSupport.unpark(this.thread);
			}
			catch (StackOverflowError ex) {
				this.wakeUpOwed = true;
				throw ex;
			}
		}
	}

	/**
	 * Waits until the sink has finished all that was queued before this call. Not for
	 * event loops. An interrupt does not end the wait and is kept.
	 * @return false if time ran out
	 */
	public boolean flush(Duration limit) {
		long target = this.queue.added();
		return await(() -> this.finished >= target, System.nanoTime(), TimeUnit.NANOSECONDS.convert(limit));
	}

	/**
	 * Lets the sink finish what is queued and {@linkplain Sink#suspended() give up its
	 * descriptors}. Later items wait in the queue for {@link #resume} or {@link #close},
	 * and nobody waits for room or for a flush meanwhile. Not for event loops.
	 * @return false if time ran out, in which case the sink still gets there on its own
	 */
	public boolean suspend(Duration limit) {
		Suspension wanted = new Suspension(this.queue.added());
		Suspension current = this.suspension.updateAndGet((earlier) -> (earlier != null) ? earlier : wanted);
		LockSupport.unpark(this.thread);
		return await(() -> isSuspended() || this.suspension.get() != current || !this.thread.isAlive(),
				System.nanoTime(), TimeUnit.NANOSECONDS.convert(limit));
	}

	/** Ends a suspension, if there is one. It does not wait. */
	public void resume() {
		if (this.suspension.getAndSet(null) != null) {
			LockSupport.unpark(this.thread);
		}
	}

	/** Tells whether the sink has been suspended, and takes no items. */
	public boolean isSuspended() {
		Suspension current = this.suspension.get();
		return current != null && current.reached && !isClosed();
	}

	/**
	 * Refuses further items, lets the sink finish those queued, and ends the thread. If
	 * time runs out, the rest count as dropped and the sink is interrupted. Not for event
	 * loops.
	 * @return false if time ran out
	 */
	public boolean close(Duration limit) {
		boolean first = this.queue.close();
		if (this.queue.isFinished() && this.state.get() == UNSTARTED) {
			return true;
		}
		start();
		resume();
		wake();
		if (await(() -> this.thread.getState() == Thread.State.TERMINATED, System.nanoTime(),
				TimeUnit.NANOSECONDS.convert(limit))) {
			return !this.abandoned;
		}
		if (first && !isConsumerThread()) {
			this.abandoned = true;
			this.dropped.add(Math.max(0, this.queue.size() - (this.accepting ? 1 : 0)));
			this.thread.interrupt();
		}
		return false;
	}

	private boolean await(BooleanSupplier condition, long startNanos, long limitNanos) {
		boolean interrupted = false;
		try {
			for (long pause = 20_000; !condition.getAsBoolean(); pause = Math.min(pause * 2, POLL_NANOS)) {
				long left = limitNanos - (System.nanoTime() - startNanos);
				if (left <= 0 || isConsumerThread() || this.abandoned || isSuspended()) {
					// The consumer may have met the condition just before it was
					// suspended.
					return condition.getAsBoolean();
				}
				wake();
				interrupted |= Thread.interrupted();
				LockSupport.parkNanos(this, Math.min(pause, left));
			}
			return true;
		}
		finally {
			if (interrupted) {
				Thread.currentThread().interrupt();
			}
		}
	}

	/** Returns how many items were refused, or left behind by {@link #close}. */
	public long dropped() {
		return this.dropped.sum();
	}

	/** Returns how often the sink threw. */
	public long failures() {
		return this.failures.sum();
	}

	/** Tells whether {@link #close} has been called. */
	public boolean isClosed() {
		return this.queue.isClosed();
	}

	/** Tells whether the caller is the consumer thread. */
	public boolean isConsumerThread() {
		return Thread.currentThread() == this.thread;
	}

	private void consume() {
		int emptyPolls = POLLS_BEFORE_PARKING;
		while (!this.abandoned && !this.queue.isFinished()) {
			try {
				sitOutSuspension();
				emptyPolls = consumeBatch() ? 0 : Math.min(emptyPolls + 1, POLLS_BEFORE_PARKING);
				if (emptyPolls > 0) {
					idle(emptyPolls == POLLS_BEFORE_PARKING);
				}
			}
			catch (OutOfMemoryError ex) {
				// Even a call that allocates nothing takes heap when it is first linked.
				LockSupport.parkNanos(this, POLL_NANOS);
			}
		}
		guarded(this.sink::closed);
	}

	/** The state stays {@code WORKING}, so that producers do not wake the thread. */
	private void sitOutSuspension() {
		Suspension current = this.suspension.get();
		if (current == null || this.queue.removed() < current.after) {
			return;
		}
		guarded(this.sink::suspended);
		current.reached = true;
		while (this.suspension.get() == current && !isClosed()) {
			Thread.interrupted();
			LockSupport.park(this);
		}
	}

	private boolean consumeBatch() {
		int taken = 0;
		T item;
		while (taken < BATCH && !this.abandoned && (item = this.queue.peek()) != null) {
			if (taken++ == 0) {
				this.accepting = true;
			}
			// A stray interrupt would close any channel that the sink writes to.
			Thread.interrupted();
			try {
				this.sink.accept(item);
			}
			catch (Throwable ex) {
				failed(ex);
			}
			this.queue.remove(item);
		}
		if (taken > 0) {
			this.accepting = false;
			guarded(this.endOfBatch);
			this.finished = this.queue.removed();
		}
		return taken > 0;
	}

	private void idle(boolean park) {
		Thread.interrupted();
		this.state.set(park ? PARKED : POLLING);
		// A producer reserves room and then reads the state, so one sees the other.
		if (park && this.queue.size() == 0 && !isClosed() && this.suspension.get() == null) {
			LockSupport.park(this);
		}
		else if (!this.queue.isFinished()) {
			LockSupport.parkNanos(this, POLL_NANOS);
		}
		this.state.set(WORKING);
	}

	private void guarded(Runnable step) {
		try {
			step.run();
		}
		catch (Throwable ex) {
			failed(ex);
		}
	}

	private void failed(Throwable failure) {
		try {
			this.failures.increment();
			this.sink.failed(failure);
		}
		catch (Throwable ex) {
			// There is nobody left to tell.
		}
	}

	/** One request to suspend the sink. */
	private static final class Suspension {

		/** How many items the sink takes first, counted from the queue's first. */
		final long after;

		/** Whether the sink has given up its descriptors. Consumer writes. */
		volatile boolean reached;

		Suspension(long after) {
			this.after = after;
		}

	}

	/** Something that can be queued. */
	public interface Item {

		/** Estimates the memory that the item holds. Never negative, never changing. */
		long bytes();

	}

	/**
	 * Takes the items. Only the consumer thread calls it, and survives whatever it
	 * throws.
	 *
	 * @param <T> the type of item
	 */
	public interface Sink<T> {

		/** Takes one item. */
		void accept(T item) throws Exception;

		/**
		 * Follows each run of items, before a flush returns: the place to empty buffers.
		 */
		default void endOfBatch() {
		}

		/** Receives what another method of this sink threw. */
		default void failed(Throwable failure) {
		}

		/** Closes files and sockets, which a later item must open again. */
		default void suspended() {
		}

		/** The last call, made only if the thread was ever started. */
		default void closed() {
		}

	}

}
