package dev.loopmonitor.loop.internal.dispatch;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

import org.jspecify.annotations.Nullable;

/**
 * The threads on which foreign code runs. Each listener occupies one at most, so a hung
 * listener holds up nobody else, and the bound on listeners bounds the threads. None
 * exists until there is work.
 * <p>
 * A task that was accepted is run, even on a full heap. The JDK's pools cannot promise
 * that: their threads allocate in order to wait, and can die with a task on its way.
 */
public final class Workers implements Executor {

	/** Known by its identity, and never run. */
	@SuppressWarnings("UnnecessaryLambda")
	private static final Runnable RETIRED = () -> {
	};

	private final List<Worker> workers = new CopyOnWriteArrayList<>();

	private final AtomicInteger started = new AtomicInteger();

	private final long keepAliveNanos;

	private volatile boolean closed;

	/** Set once the patience of a close has run out. */
	private volatile boolean interrupting;

	public Workers() {
		this(Duration.ofSeconds(30));
	}

	Workers(Duration keepAlive) {
		this.keepAliveNanos = keepAlive.toNanos();
	}

	/** Creates a daemon thread that inherits no thread-local values. */
	public static Thread daemon(String name, Runnable task) {
		Thread thread = new Thread(null, task, name, 0, false);
		thread.setDaemon(true);
		return thread;
	}

	/** Throws if, and only if, the task will not run. */
	@Override
	public void execute(Runnable task) {
		if (this.closed) {
			throw new RejectedExecutionException("The monitor is closed");
		}
		for (Worker worker : this.workers) {
			if (worker.task.compareAndSet(null, task)) {
				LockSupport.unpark(worker.thread);
				return;
			}
		}
		this.workers.removeIf((worker) -> worker.task.get() == RETIRED);
		Worker worker = new Worker(task);
		this.workers.add(worker);
		try {
			worker.thread.start();
		}
		catch (OutOfMemoryError ex) {
			worker.task.set(RETIRED);
			throw ex;
		}
	}

	/** Gives running work a moment to finish, and then interrupts it. */
	public void close(Duration patience) {
		this.closed = true;
		this.workers.forEach((worker) -> LockSupport.unpark(worker.thread));
		long deadline = System.nanoTime() + patience.toNanos();
		try {
			for (Worker worker : this.workers) {
				TimeUnit.NANOSECONDS.timedJoin(worker.thread, deadline - System.nanoTime());
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		this.interrupting = true;
		this.workers.forEach((worker) -> worker.thread.interrupt());
	}

	private final class Worker implements Runnable {

		/** Null while the worker waits for one. */
		final AtomicReference<@Nullable Runnable> task;

		final Thread thread = daemon("loopmonitor-listener-" + Workers.this.started.incrementAndGet(), this);

		Worker(Runnable first) {
			this.task = new AtomicReference<>(first);
		}

		@Override
		public void run() {
			for (Runnable next = awaitTask(); next != RETIRED; next = awaitTask()) {
				if (Workers.this.interrupting) {
					// The wait for the task may have cleared the flag.
					this.thread.interrupt();
				}
				try {
					next.run();
				}
				catch (Throwable ex) {
					report(ex);
				}
				this.task.set(null);
			}
		}

		private Runnable awaitTask() {
			long deadline = System.nanoTime() + Workers.this.keepAliveNanos;
			while (true) {
				// A flag that the last task left set must not reach the next.
				Thread.interrupted();
				Runnable next = this.task.get();
				if (next != null) {
					return next;
				}
				long left = deadline - System.nanoTime();
				if (left <= 0 || Workers.this.closed) {
					this.task.compareAndSet(null, RETIRED);
				}
				else {
					LockSupport.parkNanos(this, left);
				}
			}
		}

		private void report(Throwable failure) {
			try {
				this.thread.getUncaughtExceptionHandler().uncaughtException(this.thread, failure);
			}
			catch (Throwable ex) {
				// There is nobody left to tell.
			}
		}

	}

}
