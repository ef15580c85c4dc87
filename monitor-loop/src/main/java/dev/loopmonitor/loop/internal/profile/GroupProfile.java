package dev.loopmonitor.loop.internal.profile;

/**
 * What the profiler knows of one group in the present interval. Confined to the watchdog.
 */
final class GroupProfile {

	private static final double NEARLY_ALL = 0.8;

	final Stratum blocked = new Stratum(true);

	final Stratum computing = new Stratum(false);

	final RouteStratum blockedRoutes = new RouteStratum(true);

	final RouteStratum computingRoutes = new RouteStratum(false);

	/** Whether nearly all looks of the last interval found a brief span. */
	boolean wasBrief;

	private int looks;

	private int briefLooks;

	/** The share of the last interval that the busiest loop spent in spans. */
	double busiest;

	/** Whether any loop was blocked in the last interval. */
	boolean wasBlocked;

	/** The time for which looks have found a loop blocked. */
	double seenBlocked;

	/** The time for which they have found one waiting for the collector. */
	double seenAllocationStalls;

	void countLook(boolean brief) {
		this.looks++;
		this.briefLooks += brief ? 1 : 0;
	}

	/** Ends an interval. */
	void takeLooks() {
		this.wasBrief = this.briefLooks > NEARLY_ALL * this.looks;
		this.looks = 0;
		this.briefLooks = 0;
	}

	/**
	 * Returns the share of the time off the CPU that the looks put down to the collector.
	 */
	double allocationStallShare() {
		return (this.seenAllocationStalls > 0)
				? this.seenAllocationStalls / (this.seenAllocationStalls + this.seenBlocked) : 0;
	}

}
