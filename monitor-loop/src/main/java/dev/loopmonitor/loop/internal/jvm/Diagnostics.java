package dev.loopmonitor.loop.internal.jvm;

import java.util.Collection;

/**
 * What the JVM and the kernel can tell. No method stops another thread. A number that is
 * unknown is -1. Confined to the watchdog.
 */
public interface Diagnostics {

	/** Prepares to look at these threads. */
	void introduce(Collection<Thread> threads);

	/** Also for a thread to which the watchdog has handed a task. */
	long cpuNanos(Thread thread);

	ThreadStatus status(Thread thread);

	/**
	 * Tells whether the chain of lock owners that starts at a thread runs in a circle.
	 */
	boolean isDeadlocked(Thread thread);

	/** Returns the time for which collections have stopped the JVM so far. */
	long gcNanos();

	/** Returns how many classes the JVM has loaded so far. */
	long loadedClasses();

	/** Returns how long the calling thread has waited for a CPU so far. */
	long ownRunQueueNanos();

	/** Returns how long a thread that was introduced has waited for a CPU so far. */
	long runQueueNanos(Thread thread);

	/** Returns the time that a hypervisor lately took for each unit of CPU time, or 0. */
	double stolenPerCpu();

	/** Returns how long a CPU quota has stopped the process so far, summed over CPUs. */
	long throttledNanos();

	/**
	 * Tells whether a concurrent collector is what held a thread up inside the JVM, as
	 * far as can be told. The caller has seen one held up.
	 */
	boolean explainAsAllocationStall();

	/**
	 * Tells whether the collector is ZGC or Shenandoah, which can make threads wait to
	 * allocate.
	 */
	boolean hasConcurrentCollector();

	/** Tells whether compiled code can run for long without reaching a safepoint. */
	boolean hasLoopsWithoutSafepoints();

}
