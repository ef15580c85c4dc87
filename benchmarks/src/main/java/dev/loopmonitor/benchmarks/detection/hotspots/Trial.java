package dev.loopmonitor.benchmarks.detection.hotspots;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.detection.hotspots.LogEntries.Entry;
import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.Postgres;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.benchmarks.service.frequent.FrequentController;
import dev.loopmonitor.benchmarks.service.frequent.LibraryWork;
import dev.loopmonitor.benchmarks.service.frequent.Timings.Timing;

/** One case under one tool, in a JVM of its own. */
final class Trial implements AutoCloseable {

	private static final int LOOPS = 4;

	private static final int WARM_UP_REQUESTS = 300;

	private static final int WARM_UP_SECONDS = 3;

	/** The monitor adds to its profile once a second. */
	private static final int SETTLE_MILLIS = 1500;

	final Scenario scenario;

	final Profiler profiler;

	private final ChildJvm service;

	private MonitorReading baseline = MonitorReading.NONE;

	Trial(Scenario scenario, Profiler profiler, Path jdk, Postgres database) throws IOException {
		this.scenario = scenario;
		this.profiler = profiler;
		List<String> launcher = new ArrayList<>();
		if (scenario == Scenario.ONE_CPU) {
			launcher.addAll(List.of("taskset", "-c", "0"));
		}
		launcher.add(ChildJvm.java(jdk));
		List<String> options = new ArrayList<>(List.of("-Xmx512m", Service.loops(LOOPS),
				Service.monitor(profiler == Profiler.MONITOR), "-Dspring.profiles.active=" + FrequentController.PROFILE,
				"-D" + FrequentController.DATABASE_PORT + "=" + database.port(),
				"-D" + LibraryWork.MANY_ROUTES + "=" + (scenario == Scenario.ROUTES),
				"-D" + ProfiledService.PROFILER + "=" + profiler, "-D" + ProfiledService.SCENARIO + "=" + scenario));
		if (!scenario.saturates()) {
			// At so few requests, C2 would go on compiling for the whole run, and take
			// the
			// CPUs from the cases beside this one.
			options.add("-XX:TieredStopAtLevel=1");
		}
		this.service = new ChildJvm(launcher, ProfiledService.class, options);
	}

	/** Runs the loads of warmed-up trials side by side, and returns their results. */
	static List<Result> measure(List<Trial> trials, int seconds) throws Exception {
		Thread.sleep(SETTLE_MILLIS);
		List<Callable<Boolean>> loads = new ArrayList<>();
		for (Trial trial : trials) {
			trial.begin();
			trial.scenario.loads.forEach((load) -> loads.add(() -> {
				load.run(trial.service.port(), seconds);
				return true;
			}));
		}
		ExecutorService clients = Executors.newCachedThreadPool();
		long startMillis = System.currentTimeMillis();
		try {
			for (Future<Boolean> load : clients.invokeAll(loads)) {
				load.get();
			}
		}
		finally {
			clients.shutdown();
		}
		Thread.sleep(SETTLE_MILLIS);
		List<Result> results = new ArrayList<>();
		for (Trial trial : trials) {
			results.add(trial.end(startMillis, seconds));
		}
		return results;
	}

	/**
	 * Loads the classes that the case needs. A blocking fault is played only once, since
	 * a log entry now would hold back the one that is to be timed.
	 */
	void warmUp() throws IOException, InterruptedException {
		int port = this.service.port();
		for (Load load : this.scenario.loads) {
			if (this.scenario.saturates() && !this.scenario.blocks()) {
				load.run(port, WARM_UP_SECONDS);
			}
			else {
				for (int i = 0; i < WARM_UP_REQUESTS; i++) {
					Http.get(port, (i == WARM_UP_REQUESTS / 2) ? load.path() : "/trivial");
				}
			}
		}
		if (this.profiler == Profiler.MONITOR) {
			this.baseline = MonitorReading.from(port);
		}
	}

	private void begin() throws IOException, InterruptedException {
		if (this.profiler == Profiler.MONITOR) {
			this.baseline = MonitorReading.from(this.service.port());
		}
		else {
			this.service.ask("start", Boolean.class);
		}
		this.service.ask("timings", TimingsByName.class);
	}

	private Result end(long startMillis, int seconds) throws IOException, InterruptedException {
		List<Line> lines;
		List<Double> blocked = List.of();
		List<Entry> log = Stream.of(this.service.ask("log", Entry[].class))
			.filter((entry) -> entry.epochMillis() >= startMillis)
			.toList();
		if (this.profiler == Profiler.MONITOR) {
			MonitorReading reading = MonitorReading.from(this.service.port());
			lines = reading.linesSince(this.baseline);
			blocked = reading.blockedSince(this.baseline);
		}
		else {
			lines = List.of(this.service.ask("lines", Line[].class));
		}
		return new Result(this.scenario, this.profiler, startMillis, seconds,
				this.service.ask("timings", TimingsByName.class),
				lines.stream().sorted(Comparator.comparingDouble(Line::seconds).reversed()).toList(), blocked, log);
	}

	@Override
	public void close() {
		this.service.close();
	}

	/** Gives the JSON reader the type of the values. */
	@SuppressWarnings("serial")
	static final class TimingsByName extends HashMap<String, Timing> {

	}

}
