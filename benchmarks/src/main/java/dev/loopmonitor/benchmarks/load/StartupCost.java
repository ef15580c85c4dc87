package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.Service;
import picocli.CommandLine.Option;

/**
 * Measures the time from launching the JVM to the first answer, with the defaults and
 * with none of our beans. The variants start together and run by turns, because the
 * machine's speed changes within one start.
 */
public final class StartupCost extends Run {

	private static final double LIMIT_PERCENT = 3;

	/** The switch removes the management configuration, which cannot be excluded. */
	private static final List<String> NO_BEANS = List.of(Service.monitor(false), "-Dloopmonitor.enabled=false");

	@Option(names = "--rounds", description = "How often to start each variant: six times at least.")
	int rounds = 18;

	@Option(names = "--turn", description = "Milliseconds for which one JVM runs while the others are stopped.")
	int turnMillis = 50;

	@Option(names = "--off", split = ",",
			description = "Parts to switch off in the monitored variant: MONITOR, HASTUR, TERMITE.")
	private List<Part> switchedOff = new ArrayList<>();

	private final Signals signals = new Signals();

	private StartupCost() throws IOException {
	}

	public static void main(String[] args) throws IOException {
		launch(new StartupCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		List<Starts> all = Stream.of(Variant.OFF, Variant.CONTROL, Variant.ON).map(Starts::new).toList();
		// Fills the file cache, and loads this JVM's HTTP client.
		startByTurns(List.of(new Starts(Variant.ON)));
		List<Starts> order = new ArrayList<>(all);
		for (int round = 0; round < Math.max(this.rounds, Readings.FEWEST_ROUNDS); round++) {
			progress("Round " + (round + 1));
			startByTurns(order);
			Collections.rotate(order, 1);
		}
		Starts off = all.get(0);
		MarkdownTable table = new MarkdownTable("Variant", "To the first answer, ms", "CPU, ms",
				"The main thread's CPU, ms", "Classes", "Our beans");
		for (Starts starts : all) {
			table.row(starts.variant.title, cell(starts.wall, off.wall), cell(starts.cpu, off.cpu),
					cell(starts.mainCpu, off.mainCpu), "%.0f".formatted(starts.classes.median()),
					"%.0f".formatted(starts.ourBeans.max()));
			check((starts.ourBeans.max() > 0) == (starts.variant == Variant.ON),
					starts.variant.title + " has " + starts.ourBeans.max() + " of our beans");
		}
		table.print();
		if (!this.switchedOff.isEmpty()) {
			System.out.println("Switched off, unlike the defaults: " + this.switchedOff);
		}
		checkLimit(all.get(2).wall.against(off.wall), all.get(1).wall.against(off.wall), LIMIT_PERCENT, "start-up: ");
	}

	@SuppressWarnings("ReferenceEquality")
	private static String cell(Readings readings, Readings off) {
		return "%.0f".formatted(readings.median()) + ((readings != off) ? " (" + readings.against(off) + ")" : "");
	}

	private void startByTurns(List<Starts> variants) throws Exception {
		Deque<Start> waiting = new ArrayDeque<>();
		for (Starts starts : variants) {
			waiting.add(new Start(starts));
		}
		while (!waiting.isEmpty()) {
			Start start = waiting.remove();
			if (!start.takeTurn()) {
				waiting.add(start);
			}
		}
	}

	/** A JVM that runs only in its turns, until it has answered. */
	private final class Start {

		private final Starts starts;

		private final ChildJvm service;

		private final FutureTask<String> answer;

		private long nanos;

		Start(Starts starts) throws IOException {
			long launched = System.nanoTime();
			ChildJvm service = new ChildJvm(StartedService.class, (starts.variant == Variant.ON)
					? StartupCost.this.switchedOff.stream().map(Part::option).toList() : NO_BEANS);
			this.starts = starts;
			this.service = service;
			this.answer = new FutureTask<>(() -> Http.get(service.port(), "/trivial"));
			StartupCost.this.signals.send(service.pid(), "STOP");
			this.nanos = System.nanoTime() - launched;
			new Thread(this.answer, "first-request").start();
		}

		/** Returns whether the answer has come. */
		boolean takeTurn() throws IOException, InterruptedException, ExecutionException {
			long resumed = System.nanoTime();
			StartupCost.this.signals.send(this.service.pid(), "CONT");
			try {
				this.answer.get(StartupCost.this.turnMillis, TimeUnit.MILLISECONDS);
			}
			catch (TimeoutException ex) {
				StartupCost.this.signals.send(this.service.pid(), "STOP");
				this.nanos += System.nanoTime() - resumed;
				return false;
			}
			this.starts.wall.add((this.nanos + System.nanoTime() - resumed) / 1e6);
			this.starts.cpu.add((double) ProcessHandle.of(this.service.pid())
				.flatMap((process) -> process.info().totalCpuDuration())
				.orElseThrow()
				.toMillis());
			StartedService.Work work = this.service.ask(StartedService.QUESTION, StartedService.Work.class);
			this.starts.mainCpu.add(work.mainMillis());
			this.starts.classes.add((double) work.classes());
			this.starts.ourBeans.add((double) work.ourBeans());
			this.service.close();
			return true;
		}

	}

	private enum Part {

		MONITOR("loopmonitor"), HASTUR("loopmonitor.hastur"), TERMITE("loopmonitor.termite");

		private final String prefix;

		Part(String prefix) {
			this.prefix = prefix;
		}

		String option() {
			return "-D" + this.prefix + ".enabled=false";
		}

	}

	private record Starts(Variant variant, Readings wall, Readings cpu, Readings mainCpu, Readings classes,
			Readings ourBeans) {

		Starts(Variant variant) {
			this(variant, new Readings(), new Readings(), new Readings(), new Readings(), new Readings());
		}

	}

}
