package dev.loopmonitor.benchmarks.detection.hotspots;

/** The monitor and its peers. */
enum Profiler {

	MONITOR("Loop Monitor"), JFR("Flight Recorder"), ASYNC("async-profiler");

	final String title;

	Profiler(String title) {
		this.title = title;
	}

}
