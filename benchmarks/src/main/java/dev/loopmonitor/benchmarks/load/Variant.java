package dev.loopmonitor.benchmarks.load;

/** What watches the service's loop. */
enum Variant {

	OFF("None of our beans"), CONTROL("The same, as a control"), ON("Monitor, all defaults"),
	UNFOLLOWED("Monitor, `requests.enabled=false`"), EMPTY("An empty filter and endpoint");

	final String title;

	Variant(String title) {
		this.title = title;
	}

	boolean isMonitored() {
		return this == ON || this == UNFOLLOWED;
	}

	/** Picks the thread of this variant's loop by its name. */
	boolean ownsLoop(String thread) {
		return thread.startsWith(name() + "-");
	}

}
