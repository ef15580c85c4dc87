package dev.loopmonitor.loop.internal.profile;

/**
 * How the time in some spans was spent, in nanoseconds.
 *
 * @param busy all of it
 * @param computing on a CPU
 * @param blocked off the CPU by the code's own doing. If it is not measured, all the time
 * off the CPU but for collections.
 * @param gc held up by the collector
 * @param unmeasured the part in which waiting for a CPU could not be told from being
 * blocked
 */
record LoopTime(long busy, long computing, long blocked, long gc, long unmeasured) {

	static final LoopTime NONE = new LoopTime(0, 0, 0, 0, 0);

	LoopTime plus(LoopTime other) {
		return new LoopTime(this.busy + other.busy, this.computing + other.computing, this.blocked + other.blocked,
				this.gc + other.gc, this.unmeasured + other.unmeasured);
	}

	/** Returns this, with a share of the blocked time put down to the collector. */
	LoopTime withAllocationStalls(double share) {
		long stalls = Math.round(share * this.blocked);
		return new LoopTime(this.busy, this.computing, this.blocked - stalls, this.gc + stalls, this.unmeasured);
	}

	/**
	 * Returns this, with as much of the wait for a CPU taken as blocked as makes up a
	 * share.
	 */
	LoopTime withBlockedAtLeast(double share) {
		long blocked = Math.min(this.blocked + starved(), Math.max(this.blocked, Math.round(share * this.busy)));
		return new LoopTime(this.busy, this.computing, blocked, this.gc, this.unmeasured);
	}

	/**
	 * Tells whether most of it was measured, so that one unreadable second spoils
	 * nothing.
	 */
	boolean measured() {
		return 2 * this.unmeasured <= this.busy;
	}

	long starved() {
		return Math.max(0, this.busy - this.computing - this.blocked - this.gc);
	}

}
