package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.text.ParseException;

import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import one.profiler.AsyncProfiler;

/** A peer, with the settings at which {@code HotspotDetection} grades it. */
enum Profiler {

	FLIGHT_RECORDER("Flight Recorder, `profile` settings") {
		@Override
		AutoCloseable start() throws IOException, ParseException {
			Recording recording = new Recording(Configuration.getConfiguration("profile"));
			recording.start();
			return recording;
		}
	},

	ASYNC_PROFILER("async-profiler, wall clock at 10 ms") {
		@Override
		AutoCloseable start() throws IOException {
			AsyncProfiler profiler = AsyncProfiler.getInstance();
			profiler.execute("start,event=wall,threads,interval=10ms");
			return profiler::stop;
		}
	};

	final String title;

	Profiler(String title) {
		this.title = title;
	}

	/** Profiles this JVM until the result is closed. */
	abstract AutoCloseable start() throws IOException, ParseException;

}
