package dev.loopmonitor.loop.internal.profile;

/**
 * What the profiler knows of one group in the present interval. Confined to the watchdog.
 */
final class GroupProfile {

	final Stratum blocked = new Stratum(true);

	final Stratum computing = new Stratum(false);

	final RouteStratum blockedRoutes = new RouteStratum(true);

	final RouteStratum computingRoutes = new RouteStratum(false);

	/** The share of the last interval that the busiest loop spent in spans. */
	double busiest;

	/** Whether any loop was blocked in the last interval. */
	boolean wasBlocked;

	/** The time for which looks have found a loop blocked. */
	double seenBlocked;

	/** The time for which they have found one waiting for the collector. */
	double seenAllocationStalls;

	/**
	 * Returns the share of the time off the CPU that the looks put down to the collector.
	 */
	double allocationStallShare() {
		return (this.seenAllocationStalls > 0)
				? this.seenAllocationStalls / (this.seenAllocationStalls + this.seenBlocked) : 0;
	}

}
