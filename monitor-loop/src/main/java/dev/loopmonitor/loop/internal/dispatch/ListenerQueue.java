package dev.loopmonitor.loop.internal.dispatch;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Hands events to one listener, in order, without ever waiting for it. */
final class ListenerQueue<T> {

	private static final int CAPACITY = 256;

	private final Queue<T> events = new ConcurrentLinkedQueue<>();

	/** The events that are queued or being handled. */
	private final AtomicInteger size = new AtomicInteger();

	private final AtomicBoolean draining = new AtomicBoolean();

	private final Consumer<? super T> listener;

	private final Executor executor;

	private final Consumer<Throwable> onFailure;

	private volatile boolean closed;

	ListenerQueue(Consumer<? super T> listener, Executor executor, Consumer<Throwable> onFailure) {
		this.listener = listener;
		this.executor = executor;
		this.onFailure = onFailure;
	}

	/** Returns false if the queue or the heap is full. */
	boolean post(T event) {
		boolean queued = this.size.get() < CAPACITY && add(event);
		resume();
		return queued;
	}

	private boolean add(T event) {
		try {
			this.events.add(event);
		}
		catch (OutOfMemoryError ex) {
			return false;
		}
		this.size.incrementAndGet();
		return true;
	}

	/** Finds a thread for the events that have none. */
	void resume() {
		if (!this.events.isEmpty() && this.draining.compareAndSet(false, true)) {
			try {
				this.executor.execute(this::drain);
			}
			catch (Throwable ex) {
				// The events wait for the next call.
				this.draining.set(false);
			}
		}
	}

	private void drain() {
		do {
			try {
				for (T event = this.events.poll(); event != null; event = this.events.poll()) {
					deliver(event);
				}
			}
			finally {
				this.draining.set(false);
			}
		}
		while (!this.events.isEmpty() && this.draining.compareAndSet(false, true));
	}

	private void deliver(T event) {
		try {
			if (!this.closed) {
				this.listener.accept(event);
			}
		}
		catch (Throwable ex) {
			this.onFailure.accept(ex);
		}
		finally {
			this.size.decrementAndGet();
		}
	}

	boolean isIdle() {
		return this.size.get() <= 0;
	}

	void close() {
		this.closed = true;
	}

}
