package dev.loopmonitor.benchmarks.load;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.Linux.CpuTimes;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.Service;
import picocli.CommandLine.Option;

/** Measures the CPU that services without traffic use, all over the same time. */
public final class IdleCost extends Run {

	private static final List<Integer> LOOPS = List.of(4, 64);

	private static final double LIMIT_PERCENT = 0.5;

	@Option(names = "--settle", description = "Seconds from the last request to the measurement.")
	int settleSeconds = 240;

	@Option(names = "--seconds", description = "Length of the measurement.")
	int seconds = 120;

	public static void main(String[] args) {
		launch(new IdleCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		List<ChildJvm> services = new ArrayList<>();
		for (int loops : LOOPS) {
			services.add(start(loops, false));
			services.add(start(loops, false));
			services.add(start(loops, true));
		}
		TimeUnit.SECONDS.sleep(this.settleSeconds);
		List<CpuTimes> before = read(services);
		TimeUnit.SECONDS.sleep(this.seconds);
		List<CpuTimes> after = read(services);
		services.forEach(ChildJvm::close);
		MarkdownTable table = new MarkdownTable("Loops", "Monitor off", "Off again, as a control", "Monitor on",
				"The monitor's threads", "The JIT compilers");
		for (int i = 0; i < LOOPS.size(); i++) {
			int first = 3 * i;
			double off = percent(before.get(first), after.get(first));
			double control = percent(before.get(first + 1), after.get(first + 1));
			double on = percent(before.get(first + 2), after.get(first + 2));
			double own = percent(before.get(first + 2), after.get(first + 2), CpuTimes.MONITOR);
			double jit = percent(before.get(first + 2), after.get(first + 2), CpuTimes.COMPILERS);
			table.row(LOOPS.get(i), "%.2f%%".formatted(off), "%+.2f%%".formatted(control - off),
					"%+.2f%%".formatted(on - off), "%.2f%%".formatted(own), "%.2f%%".formatted(jit));
			check(own > 0, "the monitor's threads were not found");
			check(Math.max(own, on - off) <= LIMIT_PERCENT, LOOPS.get(i) + " idle loops cost over 0.5% of a core");
		}
		table.print();
	}

	private static ChildJvm start(int loops, boolean monitored) throws Exception {
		ChildJvm service = new ChildJvm(Service.class, List.of(Service.loops(loops), Service.monitor(monitored)));
		// A loop's thread starts with its first connection.
		for (int i = 0; i <= loops; i++) {
			Http.post(service.port(), "/trivial", false);
		}
		return service;
	}

	private static List<CpuTimes> read(List<ChildJvm> services) throws Exception {
		List<CpuTimes> times = new ArrayList<>();
		for (ChildJvm service : services) {
			times.add(Linux.cpuTimes(service.pid()));
		}
		return times;
	}

	private double percent(CpuTimes before, CpuTimes after) {
		return after.totalNanosSince(before) / 1e7 / this.seconds;
	}

	private double percent(CpuTimes before, CpuTimes after, Predicate<String> threads) {
		return after.nanosSince(before, threads) / 1e7 / this.seconds;
	}

}
