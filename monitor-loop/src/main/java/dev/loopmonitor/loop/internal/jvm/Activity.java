package dev.loopmonitor.loop.internal.jvm;

import dev.loopmonitor.loop.stall.Cause;

/** What a thread is doing. A stall's cause is decided from the time spent in each. */
public enum Activity {

	COMPUTING,

	/** Computing while the JVM loads classes in quick succession. */
	CLASS_LOADING,

	/** Sleeping, parked or waiting for a future. */
	WAITING,

	LOCK,

	/** Asleep in native code. */
	IO,

	/** Ready to run, so that any time off the CPU is spent waiting for one. */
	RUNNABLE,

	/** Stopped by the collector. */
	GC,

	/** Stopped by something else, such as a signal or a debugger. */
	PAUSED,

	/** Stopped by a CPU quota. */
	THROTTLED,

	UNKNOWN;

	public boolean isRunning() {
		return this == COMPUTING || this == CLASS_LOADING;
	}

	public boolean isBlocked() {
		return this == WAITING || this == LOCK || this == IO;
	}

	/** Tells whether the thread's own code makes it so, which a stack can then name. */
	public boolean isCausedByCode() {
		return isRunning() || isBlocked();
	}

	/** Returns the cause of a stall that consists of this activity. */
	public Cause cause() {
		return switch (this) {
			case COMPUTING -> Cause.CPU;
			case CLASS_LOADING -> Cause.CLASS_LOADING;
			case WAITING -> Cause.WAITING;
			case LOCK -> Cause.LOCK;
			case IO -> Cause.IO;
			case RUNNABLE, THROTTLED -> Cause.STARVED;
			case GC -> Cause.GC;
			case PAUSED -> Cause.PAUSED;
			case UNKNOWN -> Cause.UNKNOWN;
		};
	}

}
