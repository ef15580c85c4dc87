package dev.loopmonitor.benchmarks.detection.hotspots;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

import com.sun.management.OperatingSystemMXBean;
import dev.loopmonitor.benchmarks.harness.Postgres;
import dev.loopmonitor.benchmarks.harness.Run;
import picocli.CommandLine.Option;

/** Runs every case under every tool, and holds the monitor to what it must reach. */
public final class HotspotDetection extends Run {

	/** A run and its warm-up must fit into the monitor's recent profile of 5 minutes. */
	private static final int MAX_SECONDS = 180;

	@Option(names = "--seconds", description = "How long each case runs.")
	int seconds = 60;

	@Option(names = "--cases", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
	List<Scenario> cases = new ArrayList<>(List.of(Scenario.values()));

	@Option(names = "--tools", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
	List<Profiler> tools = new ArrayList<>(List.of(Profiler.values()));

	@Option(names = "--jdk", description = "The home of the JDK that runs the service.")
	Path jdk = Path.of(System.getProperty("java.home"));

	@Option(names = "--together", description = "How many light cases run side by side. The others run alone.")
	int together = 5;

	private final List<Result> results = new ArrayList<>();

	public static void main(String[] args) {
		launch(new HotspotDetection(), args);
	}

	@Override
	protected void measure() throws Exception {
		if (this.seconds < 1 || this.seconds > MAX_SECONDS || this.together < 1) {
			check(false, "give --seconds from 1 to " + MAX_SECONDS + ", and --together from 1");
			return;
		}
		List<Scenario> light = this.cases.stream().filter((scenario) -> !scenario.saturates()).toList();
		try (Postgres database = new Postgres()) {
			for (Profiler tool : this.tools) {
				for (int i = 0; i < light.size(); i += this.together) {
					run(light.subList(i, Math.min(i + this.together, light.size())), tool, database);
				}
				for (Scenario scenario : this.cases.stream().filter(Scenario::saturates).toList()) {
					run(List.of(scenario), tool, database);
				}
			}
		}
		this.results.sort(Comparator.comparing(Result::scenario));
		Tables.print(this.results);
		this.results.stream()
			.filter((result) -> result.profiler() == Profiler.MONITOR)
			.forEach((result) -> Musts.missedIn(result)
				.forEach((missed) -> check(false, result.scenario().title + ": " + missed)));
	}

	private void run(List<Scenario> scenarios, Profiler tool, Postgres database) throws Exception {
		progress("Starting " + scenarios + " under " + tool.title);
		List<Trial> trials = new ArrayList<>();
		try {
			for (Scenario scenario : scenarios) {
				Trial trial = new Trial(scenario, tool, this.jdk, database);
				trials.add(trial);
				trial.warmUp();
			}
			OperatingSystemMXBean machine = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
			// Each reading covers the time since the one before.
			machine.getCpuLoad();
			List<Result> measured = Trial.measure(trials, this.seconds);
			progress("The CPUs were %.0f%% busy".formatted(100 * machine.getCpuLoad()));
			measured.forEach((result) -> progress(Tables.evidence(result)));
			this.results.addAll(measured);
		}
		finally {
			trials.forEach(Trial::close);
		}
	}

}
