package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

import dev.loopmonitor.benchmarks.harness.Linux.CpuTimes;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Readings.Change;
import dev.loopmonitor.benchmarks.harness.Run;
import picocli.CommandLine.Option;

/**
 * Measures latency at a constant rate, half of what the unmonitored service can take. The
 * variants take turns in one JVM on one CPU, so the monitor's threads take their time
 * from the loop. The monitor sleeps through the others' turns.
 */
public final class LatencyCost extends Run {

	private static final double LIMIT_PERCENT = 5;

	private static final double TAIL = 0.999;

	private static final int LEAD_IN_MILLIS = 150;

	private static final int TURN_MILLIS = 1000;

	private static final int ROUNDS_PER_SERVER = 4;

	private static final int CAPACITY_TURNS = 5;

	private static final int SLOWEST_TURNS = 3;

	@Option(names = "--jdk", description = "The home of a JDK to measure. May be repeated.")
	List<Path> jdks = new ArrayList<>();

	@Option(names = "--warm-up", description = "The most seconds of warm-up for each JVM.")
	int warmUpSeconds = 90;

	@Option(names = "--rounds", description = "Rounds of a second for each variant.")
	int rounds = 240;

	public static void main(String[] args) {
		launch(new LatencyCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		for (Path jdk : this.jdks.isEmpty() ? List.of(Path.of(System.getProperty("java.home"))) : this.jdks) {
			List<Turns> all = List.of(new Turns(Variant.OFF), new Turns(Variant.CONTROL), new Turns(Variant.ON));
			try (Bench bench = new Bench(jdk, all.stream().map(Turns::variant).toList(), "/trivial")) {
				progress("Warming up");
				doubtUnless(bench.warmUp(this.warmUpSeconds), "the JIT had not settled. Raise --warm-up.");
				double rate = capacity(bench) / 2;
				long spans = bench.spans(Variant.ON);
				takeTurns(bench, new ArrayList<>(all), rate);
				check(bench.spans(Variant.ON) - spans > rate * this.rounds / 2, "the monitor timed no requests");
				report("%s, %.0f requests a second".formatted(jdk.getFileName(), rate), all);
			}
		}
	}

	private static double capacity(Bench bench) throws IOException {
		Readings perSecond = new Readings();
		for (int turn = 0; turn < CAPACITY_TURNS; turn++) {
			Client.saturate(List.of(bench.client(Variant.OFF)), TURN_MILLIS / 2, true);
			perSecond.add(bench.client(Variant.OFF).answered() * 2000.0 / TURN_MILLIS);
		}
		return perSecond.median();
	}

	private void takeTurns(Bench bench, List<Turns> all, double rate) throws IOException, InterruptedException {
		// A loop that sleeps between requests takes paths that the JIT has not yet seen.
		for (Turns turns : all) {
			bench.client(turns.variant).pace(rate, 2 * TURN_MILLIS);
		}
		for (int round = 0; round < this.rounds; round++) {
			if (round % ROUNDS_PER_SERVER == 0) {
				bench.renew();
			}
			Collections.shuffle(all);
			for (Turns turns : all) {
				CpuTimes before = bench.cpuTimes();
				bench.client(turns.variant).pace(rate, LEAD_IN_MILLIS);
				turns.latencies.add(bench.client(turns.variant).pace(rate, TURN_MILLIS));
				turns.cpu.add(new OtherThreads(bench.cpuTimes(), before));
			}
		}
	}

	private void report(String title, List<Turns> all) {
		MarkdownTable table = new MarkdownTable(title, "A turn's median, microseconds", "Added", "Its 99th percentile",
				"Added", "Its 99.9th", "Added", "99.9th of all turns together");
		Turns off = all.get(0);
		for (Turns turns : all) {
			List<Object> row = new ArrayList<>(List.of(turns.variant.title));
			for (double share : new double[] { 0.5, 0.99, TAIL }) {
				row.add("%.0f".formatted(turns.percentiles(share).median()));
				row.add((turns.variant != Variant.OFF) ? turns.percentiles(share).against(off.percentiles(share)) : "");
			}
			row.add("%.0f".formatted(micros(turns.latencies.stream().flatMapToLong(Arrays::stream).toArray(), TAIL)));
			table.row(row);
		}
		table.print();
		printSlowestTurns(all);
		Change control = all.get(1).percentiles(TAIL).against(off.percentiles(TAIL));
		checkLimit(all.get(2).percentiles(TAIL).against(off.percentiles(TAIL)), control, LIMIT_PERCENT, title + ": ");
	}

	/** Shows which other threads had the loop's CPU when latency was worst. */
	private static void printSlowestTurns(List<Turns> all) {
		MarkdownTable table = new MarkdownTable("Slowest turns", "Round", "99.9th, ms", "JIT's CPU, ms",
				"The monitor's threads", "The JVM's pauses");
		for (Turns turns : all) {
			IntStream.range(0, turns.latencies.size())
				.boxed()
				.sorted(Comparator.comparingDouble((round) -> -micros(turns.latencies.get(round), TAIL)))
				.limit(SLOWEST_TURNS)
				.forEach((round) -> table.row(turns.variant.title, round + 1,
						Math.round(micros(turns.latencies.get(round), TAIL) / 1e3),
						turns.cpu.get(round).millis(CpuTimes.COMPILERS), turns.cpu.get(round).millis(CpuTimes.MONITOR),
						turns.cpu.get(round)
							.millis((name) -> name.startsWith("GC Thread") || name.startsWith("VM Thread"))));
		}
		table.print();
	}

	private static double micros(long[] latencies, double share) {
		Arrays.sort(latencies);
		return latencies[(int) Math.ceil(share * latencies.length) - 1] / 1e3;
	}

	private record OtherThreads(CpuTimes after, CpuTimes before) {

		long millis(Predicate<String> names) {
			return Math.round(this.after.nanosSince(this.before, names) / 1e6);
		}

	}

	private record Turns(Variant variant, List<long[]> latencies, List<OtherThreads> cpu) {

		Turns(Variant variant) {
			this(variant, new ArrayList<>(), new ArrayList<>());
		}

		Readings percentiles(double share) {
			Readings micros = new Readings();
			this.latencies.forEach((turn) -> micros.add(micros(turn, share)));
			return micros;
		}

	}

}
