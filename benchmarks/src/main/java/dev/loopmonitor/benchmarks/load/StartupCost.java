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
 * Measures the time from launching the JVM to the first answer. The variants start
 * together and run by turns, because the machine's speed changes within one start.
 */
public final class StartupCost extends Run {

	private static final double LIMIT_PERCENT = 5;

	@Option(names = "--rounds", description = "How often to start each variant: six times at least.")
	int rounds = 48;

	@Option(names = "--turn", description = "Milliseconds for which one JVM runs while the others are stopped.")
	int turnMillis = 50;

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
		MarkdownTable table = new MarkdownTable("Variant", "To the first answer, ms", "Against off", "CPU, ms",
				"Against off");
		for (Starts starts : all) {
			table.row(starts.variant.title, "%.0f".formatted(starts.wall.median()),
					(starts.variant != Variant.OFF) ? starts.wall.against(off.wall) : "",
					"%.0f".formatted(starts.cpu.median()),
					(starts.variant != Variant.OFF) ? starts.cpu.against(off.cpu) : "");
		}
		table.print();
		checkLimit(all.get(2).wall.against(off.wall), all.get(1).wall.against(off.wall), LIMIT_PERCENT, "start-up: ");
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
			ChildJvm service = new ChildJvm(Service.class, List.of(Service.monitor(starts.variant == Variant.ON)));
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
			this.service.close();
			return true;
		}

	}

	private record Starts(Variant variant, Readings wall, Readings cpu) {

		Starts(Variant variant) {
			this(variant, new Readings(), new Readings());
		}

	}

}
