package dev.loopmonitor.loop.internal.profile;

import dev.loopmonitor.loop.internal.stack.Site;
import org.jspecify.annotations.Nullable;

/**
 * What the profiler knows of one group in the present interval. Confined to the watchdog.
 */
final class GroupProfile {

	private static final double NEARLY_ALL = 0.8;

	/** After this many stacks of one line and route, more of them tell little. */
	private static final int SETTLED_STACKS = 40;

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

	private @Nullable Site lastBlocked;

	private long repeats;

	/** Takes the line and route of a stack that showed a loop blocked. */
	void countBlockedStack(Site site) {
		this.repeats = site.equals(this.lastBlocked) ? this.repeats + 1 : 1;
		this.lastBlocked = site;
	}

	/** Tells whether the latest stacks leave no doubt about what blocks its loops. */
	boolean isSettled() {
		return this.repeats >= SETTLED_STACKS;
	}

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
