package dev.loopmonitor.loop.internal.dispatch;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

import dev.loopmonitor.loop.report.ReportTimer;
import dev.loopmonitor.loop.report.Subscription;

/**
 * The threads on which foreign code runs. Each listener occupies one at most, so a hung
 * listener holds up nobody else, and the bound on listeners bounds the threads. None
 * exists until there is work.
 */
public final class Workers implements Executor, ReportTimer {

	private final ThreadPoolExecutor pool = new ThreadPoolExecutor(0, Integer.MAX_VALUE, 30, TimeUnit.SECONDS,
			new SynchronousQueue<>(), numbered("loopmonitor-listener-"));

	private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1,
			(task) -> daemon("loopmonitor-timer", task));

	public Workers() {
		this.timer.setRemoveOnCancelPolicy(true);
	}

	/** Creates a daemon thread that inherits no thread-local values. */
	public static Thread daemon(String name, Runnable task) {
		Thread thread = new Thread(null, task, name, 0, false);
		thread.setDaemon(true);
		return thread;
	}

	private static ThreadFactory numbered(String prefix) {
		AtomicInteger count = new AtomicInteger();
		return (task) -> daemon(prefix + count.incrementAndGet(), task);
	}

	@Override
	public void execute(Runnable task) {
		this.pool.execute(task);
	}

	@Override
	public Subscription every(Duration interval, Runnable task) {
		AtomicBoolean running = new AtomicBoolean();
		Runnable once = () -> {
			try {
				task.run();
			}
			finally {
				running.set(false);
			}
		};
		long nanos = interval.toNanos();
		ScheduledFuture<?> future = this.timer.scheduleWithFixedDelay(() -> {
			if (running.compareAndSet(false, true) && !tryToRun(once)) {
				running.set(false);
			}
		}, nanos, nanos, TimeUnit.NANOSECONDS);
		return () -> future.cancel(false);
	}

	// A periodic task that throws is never run again, so a lack of threads must not show.
	private boolean tryToRun(Runnable task) {
		try {
			execute(task);
			return true;
		}
		catch (Throwable ex) {
			return false;
		}
	}

	/**
	 * Replaces the timer's thread if it has died. It does when it waits on a full heap,
	 * and the pool then has no room for another.
	 */
	public void reviveTimer() {
		if (!this.timer.getQueue().isEmpty()) {
			this.timer.prestartCoreThread();
		}
	}

	/** Gives running work a moment to finish, and then interrupts it. */
	public void close(Duration patience) {
		this.timer.shutdownNow();
		this.pool.shutdown();
		try {
			this.pool.awaitTermination(patience.toNanos(), TimeUnit.NANOSECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		this.pool.shutdownNow();
	}

}
