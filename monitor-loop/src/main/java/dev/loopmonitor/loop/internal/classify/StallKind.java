package dev.loopmonitor.loop.internal.classify;

import dev.loopmonitor.loop.internal.jvm.Activity;

/** What a stall consists of. */
public enum StallKind {

	/** One long span. */
	SPAN,

	/** Short spans that together keep a loop from polling for I/O. */
	FLOOD,

	/** The wait of a probe, which says nothing of how many tasks were ahead of it. */
	PROBE;

	/** Tells whether time spent in this way may be that of many unrelated tasks. */
	public boolean isManyTasks(Activity activity) {
		return this == FLOOD || (this == PROBE && activity == Activity.COMPUTING);
	}

}
