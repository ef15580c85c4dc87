package dev.loopmonitor.loop.reactor;

import java.util.Queue;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;

import org.jspecify.annotations.Nullable;

/**
 * Reads a scheduled executor's queue, which also holds the timers that are not due yet.
 */
final class DueTasks {

	/** Copying a queue holds the lock that loops need to set and cancel timers. */
	private static final int MAX_COPIED = 16_384;

	private DueTasks() {
	}

	/** Returns for how long a task has been due, or 0. */
	static long overdueNanos(@Nullable Runnable task) {
		return (task instanceof Delayed delayed) ? Math.max(0, -delayed.getDelay(TimeUnit.NANOSECONDS)) : 0;
	}

	/**
	 * Counts the tasks that are due. It copies the queue only if there is one.
	 * @param guess the answer if there is one, and the queue is too long to copy
	 */
	static int count(Queue<Runnable> queue, int guess) {
		if (overdueNanos(queue.peek()) == 0) {
			return 0;
		}
		if (queue.size() > MAX_COPIED) {
			return guess;
		}
		int due = 0;
		for (Runnable task : queue) {
			due += (overdueNanos(task) > 0) ? 1 : 0;
		}
		return due;
	}

}
