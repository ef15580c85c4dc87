package dev.loopmonitor.benchmarks.load;

/** What watches the service's loop. */
enum Variant {

	OFF("Monitor off"), CONTROL("Off again, as a control"), ON("Monitor on"), TIMER("`Timer` around each task"),
	BLOCKHOUND("BlockHound");

	final String title;

	Variant(String title) {
		this.title = title;
	}

	boolean timesSomething() {
		return this == ON || this == TIMER;
	}

}
