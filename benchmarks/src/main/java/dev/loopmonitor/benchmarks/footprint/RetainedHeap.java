package dev.loopmonitor.benchmarks.footprint;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

import dev.loopmonitor.benchmarks.footprint.Contents.Table;
import dev.loopmonitor.benchmarks.footprint.FilledService.Answers;
import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.Service;
import picocli.CommandLine.Option;

/**
 * Compares the service's live heap with the monitor on and off, after the same work, and
 * times the monitor's answers once every table is full.
 */
public final class RetainedHeap extends Run {

	private static final int LOOPS = 16;

	private static final double LIMIT_MB = 12;

	private static final double LIMIT_MILLIS = 20;

	private static final List<Stage> STAGES = List.of(new Stage("stalls", "Stalls and culprits full"),
			new Stage("threads", "Groups, schedulers, pools and the dashboard's history too"),
			new Stage("profile", "The profile and routes too: every table full"));

	private static final List<String> FILLED = List.of("Stalls", "Culprits", "Hot spots", "Routes", "Whole stacks",
			"Methods in whole stacks", "Pools", "Groups", "Culprits with series", "Routes with series");

	/** Timing decides how full the last few places of a table get. */
	private static final double FULL = 0.9;

	@Option(names = "--culprits", description = "How many distinct culprits stall the loops, once each.")
	int culprits = 220;

	@Option(names = "--stacks", description = "Distinct stacks that block. By default none comes twice.")
	int stacks = 13_000;

	/** At the highest rate, each of its 30 steps gets twice the stacks that it keeps. */
	@Option(names = "--window", description = "Seconds of the profile's window. A busy machine needs more to fill it.")
	int window = 60;

	public static void main(String[] args) {
		launch(new RetainedHeap(), args);
	}

	@Override
	protected void measure() throws Exception {
		try (ChildJvm off = start(false); ChildJvm control = start(false); ChildJvm on = start(true)) {
			ExecutorService threads = Executors.newCachedThreadPool();
			List<Future<List<Double>>> heaps = threads.invokeAll(List.<Callable<List<Double>>>of(
					() -> weigh(off, false), () -> weigh(control, false), () -> weigh(on, true)));
			reportHeaps(heaps.get(0).get(), heaps.get(1).get(), heaps.get(2).get());
			reportAnswers(on.ask("answers", Answers.class));
		}
	}

	private ChildJvm start(boolean monitored) throws Exception {
		// Soft references would otherwise come and go with the length of the run, and
		// what they held would count until the next collection that compacts.
		return new ChildJvm(FilledService.class, List.of("-XX:+UseSerialGC", "-Xmx256m",
				"-XX:SoftRefLRUPolicyMSPerMB=0", "-XX:MarkSweepAlwaysCompactCount=1", Service.loops(LOOPS),
				Service.monitor(monitored), "-Dloopmonitor.stall.application-packages=" + GeneratedCode.PACKAGE,
				"-Dloopmonitor.profile.window=" + this.window + "s", "-D" + FilledService.WINDOW + "=" + this.window,
				"-D" + FilledService.CULPRITS + "=" + this.culprits, "-D" + FilledService.STACKS + "=" + this.stacks));
	}

	private static List<Double> weigh(ChildJvm service, boolean monitored) throws Exception {
		List<Double> megabytes = new ArrayList<>(List.of(weighAfterRequests(service, monitored)));
		for (Stage stage : STAGES) {
			if (!service.ask(stage.question, Boolean.class)) {
				throw new IllegalStateException("This was not reached: " + stage.title);
			}
			megabytes.add(weighAfterRequests(service, monitored));
			progress(Service.monitor(monitored) + ": " + stage.title);
		}
		return megabytes;
	}

	private static double weighAfterRequests(ChildJvm service, boolean monitored) throws Exception {
		for (int i = 0; i <= LOOPS; i++) {
			Http.post(service.port(), "/trivial", false);
		}
		Http.get(service.port(), "/actuator/health");
		Http.get(service.port(), "/actuator/prometheus");
		if (monitored) {
			Http.get(service.port(), "/actuator/loopmonitor");
		}
		return service.ask("heap", Long.class) / 1e6;
	}

	private void reportHeaps(List<Double> off, List<Double> control, List<Double> on) {
		MarkdownTable table = new MarkdownTable("Live heap, MB", "Monitor off", "Off again, as a control",
				"Monitor on");
		for (int i = 0; i < off.size(); i++) {
			table.row((i == 0) ? "After the first requests" : STAGES.get(i - 1).title, "%.2f".formatted(off.get(i)),
					"%+.2f".formatted(control.get(i) - off.get(i)), "%+.2f".formatted(on.get(i) - off.get(i)));
		}
		table.print();
		check(on.get(STAGES.size()) - off.get(STAGES.size()) <= LIMIT_MB, "the monitor retains more than 12 MB");
	}

	private void reportAnswers(Answers answers) {
		Contents contents = answers.contents();
		MarkdownTable tables = new MarkdownTable("Table", "Entries", "Bound");
		contents.tables().forEach((table) -> tables.row(table.name(), table.entries(), table.bound()));
		tables.row("All of the monitor's series", contents.series(), "");
		tables.print();
		contents.overTheirBounds().forEach((table) -> check(false, table + " is over its bound"));
		for (String name : FILLED) {
			Table table = contents.table(name);
			check(table.entries() >= FULL * table.bound(), table + " is not full");
		}
		MarkdownTable times = new MarkdownTable("With every table full", "CPU, ms", "Size, KB");
		answers.byName()
			.forEach((name, answer) -> times.row(name, "%.1f".formatted(answer.millis()), answer.bytes() / 1000));
		times.print();
		answers.byName()
			.forEach((name, answer) -> check(name.equals("Collapsed stacks") || answer.millis() <= LIMIT_MILLIS,
					name + " takes over 20 ms"));
	}

	private record Stage(String question, String title) {
	}

}
