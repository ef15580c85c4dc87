package dev.loopmonitor.loop.source;

import java.util.List;

/**
 * Tells how full some pools for blocking work are. Their threads are never blamed.
 *
 * @since 0.2.0
 */
@FunctionalInterface
public interface PoolSource {

	/** Reads each pool. The watchdog calls it once a second, so it must be quick. */
	List<Reading> read();

	/**
	 * One pool at one moment.
	 *
	 * @param name the pool's name in reports
	 * @param maxThreads how many threads it may have
	 * @param threadsInUse how many have a task
	 * @param threads the known ones that hold tasks up: all in use if it is full, or else
	 * those for which a task waits
	 * @param waitingTasks how many tasks are due and have not started
	 * @param longestWaitNanos for how long the oldest of these has been due
	 */
	record Reading(String name, int maxThreads, int threadsInUse, List<Thread> threads, int waitingTasks,
			long longestWaitNanos) {

	}

}
