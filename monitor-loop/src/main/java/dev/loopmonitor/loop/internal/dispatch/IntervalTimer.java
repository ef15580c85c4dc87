package dev.loopmonitor.loop.internal.dispatch;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import dev.loopmonitor.loop.report.ReportTimer;
import dev.loopmonitor.loop.report.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * Hands tasks to an executor at their intervals, from a thread that starts with the first
 * task. A turn is skipped while the last one still runs, or if there is no heap or thread
 * for it. The JDK's scheduled pool would drop such a task for good.
 */
public final class IntervalTimer implements ReportTimer {

	private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

	private final List<Periodic> tasks = new CopyOnWriteArrayList<>();

	private final Executor executor;

	private @Nullable Thread thread;

	private volatile boolean closed;

	public IntervalTimer(Executor executor) {
		this.executor = executor;
	}

	@Override
	public synchronized Subscription every(Duration interval, Runnable task) {
		if (this.thread == null) {
			Thread created = Workers.daemon("loopmonitor-timer", this::run);
			created.start();
			this.thread = created;
		}
		Periodic periodic = new Periodic(interval.toNanos(), task);
		this.tasks.add(periodic);
		LockSupport.unpark(this.thread);
		return () -> this.tasks.remove(periodic);
	}

	private void run() {
		while (!this.closed) {
			long wait = RETRY_NANOS;
			try {
				wait = startDueTasks();
			}
			catch (OutOfMemoryError ex) {
				// Every task is still listed.
			}
			// An interrupt that stayed set would turn the wait into a spin.
			Thread.interrupted();
			LockSupport.parkNanos(this, wait);
		}
	}

	/** Returns the time until the next is due. */
	private long startDueTasks() {
		long wait = Long.MAX_VALUE;
		long now = System.nanoTime();
		for (Periodic task : this.tasks) {
			if (now - task.lastTurn >= task.nanos) {
				task.lastTurn = now;
				task.start();
			}
			wait = Math.min(wait, task.nanos - Math.max(0, now - task.lastTurn));
		}
		return wait;
	}

	public synchronized void close() {
		this.closed = true;
		LockSupport.unpark(this.thread);
	}

	private final class Periodic implements Runnable {

		final long nanos;

		long lastTurn = System.nanoTime();

		private final Runnable task;

		private volatile boolean running;

		Periodic(long nanos, Runnable task) {
			this.nanos = nanos;
			this.task = task;
		}

		void start() {
			if (!this.running) {
				this.running = true;
				try {
					IntervalTimer.this.executor.execute(this);
				}
				catch (Throwable ex) {
					this.running = false;
				}
			}
		}

		@Override
		public void run() {
			try {
				this.task.run();
			}
			finally {
				this.running = false;
			}
		}

	}

}
