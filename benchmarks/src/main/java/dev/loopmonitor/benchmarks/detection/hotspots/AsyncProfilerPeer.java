package dev.loopmonitor.benchmarks.detection.hotspots;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import one.profiler.AsyncProfiler;

/** async-profiler in wall-clock mode. A sample stands for its interval. */
final class AsyncProfilerPeer extends Peer {

	/** As often as Flight Recorder samples, which is 5 times the default rate. */
	private static final int INTERVAL_MILLIS = 10;

	private final AsyncProfiler profiler = AsyncProfiler.getInstance();

	AsyncProfilerPeer(Scenario scenario) {
		super(scenario);
	}

	@Override
	void start() throws IOException {
		this.profiler.execute("start,event=wall,threads,interval=" + INTERVAL_MILLIS + "ms");
	}

	@Override
	Map<String, Double> stop() throws IOException {
		this.profiler.stop();
		Map<String, Double> seconds = new HashMap<>();
		// A line reads "[thread tid=1];outermost;innermost samples".
		this.profiler.execute("collapsed,threads,dot").lines().forEach((line) -> {
			int gap = line.lastIndexOf(' ');
			double time = Long.parseLong(line.substring(gap + 1)) * INTERVAL_MILLIS / 1e3;
			List<String> frames = Arrays.asList(line.substring(0, gap).split(";", -1));
			String thread = frames.get(0).substring(1);
			Collections.reverse(frames);
			owner(thread, frames.stream()).ifPresent((method) -> seconds.merge(method, time, Double::sum));
		});
		return seconds;
	}

}
