package dev.loopmonitor.loop.snapshot;

import java.time.Duration;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A pool for blocking work, such as Reactor's {@code boundedElastic}, as it was up to a
 * second ago. Immutable.
 *
 * @param name the pool's name
 * @param maxThreads how many threads it may have
 * @param threadsInUse how many have a task
 * @param waitingTasks how many tasks are due and have not started
 * @param longestWait for how long the oldest of these has been due
 * @param fullTime all the time for which every thread has been in use
 * @param holders while it is full or a task has waited for a second, the lines that hold
 * its threads, largest share first
 * @since 0.2.0
 */
public record PoolSnapshot(String name, int maxThreads, int threadsInUse, int waitingTasks, Duration longestWait,
		Duration fullTime, List<Holder> holders) {

	public PoolSnapshot {
		holders = List.copyOf(holders);
	}

	/** Tells whether every thread is in use, so that a new task has to wait. */
	public boolean isFull() {
		return this.threadsInUse >= this.maxThreads;
	}

	/**
	 * A line that holds some of a full pool's threads. It is no culprit.
	 *
	 * @param frame the line
	 * @param operation the library method that it called
	 * @param share its part of the latest stacks, up to 1
	 * @param samples how many of those stacks show it
	 */
	public record Holder(String frame, @Nullable String operation, double share, int samples) {

	}

}
