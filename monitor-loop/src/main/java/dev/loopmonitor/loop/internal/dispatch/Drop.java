package dev.loopmonitor.loop.internal.dispatch;

/** What the monitor can drop to stay within a bound. */
public enum Drop {

	/** Raw spans beyond a listener's bound. */
	SPANS,

	/** Stalls that ended faster than the watchdog took them. */
	STALLS,

	/** Stack samples that were due but not taken. */
	SAMPLES,

	/** Probes that a loop refused, as when its queue is full. */
	PROBES,

	/** Culprits that left the full table. */
	CULPRITS,

	/** Hot spots that left a full table. Their time is unattributed. */
	HOTSPOTS,

	/** Routes that left a full table of time by route. */
	ROUTES,

	/** Samples whose stack was cut to one line, or left out, in the collapsed stacks. */
	PROFILE_STACKS,

	/** Events for a listener that had fallen behind. */
	LISTENER_EVENTS,

	/** Entries for a log that had fallen behind. */
	LOG_ENTRIES,

	/** Groups that lost their name, or were not watched, because there are too many. */
	GROUPS,

	/** Loops that the watchdog does not follow because there are too many. */
	LOOPS

}
