package dev.loopmonitor.benchmarks.load;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Run;
import picocli.CommandLine.Option;

/** Measures the CPU that services without traffic use, all over the same time. */
public final class IdleCost extends Run {

	private static final List<Integer> LOOPS = List.of(4, 64);

	private static final double LIMIT_PERCENT = 0.1;

	/** The monitor looks for unwatched threads once in this time. */
	private static final int WINDOW_SECONDS = 10;

	@Option(names = "--settle", description = "Seconds from the last request to the measurement.")
	int settleSeconds = 60;

	@Option(names = "--windows", description = "Windows of 10 seconds to measure.")
	int windows = 6;

	public static void main(String[] args) {
		launch(new IdleCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		Map<Integer, Trio> trios = new LinkedHashMap<>();
		for (int loops : LOOPS) {
			Trio trio = new Trio(loops);
			trios.put(loops, trio);
			for (ChildJvm service : trio.jvms()) {
				// A loop's thread starts with its first connection.
				for (int i = 0; i <= loops; i++) {
					Http.post(service.port(), "/trivial", false);
				}
			}
		}
		for (int window = 0; window <= this.windows; window++) {
			TimeUnit.SECONDS.sleep((window > 0) ? WINDOW_SECONDS : this.settleSeconds);
			for (Trio trio : trios.values()) {
				trio.read();
			}
		}
		MarkdownTable table = Trio.table();
		trios.forEach((loops, trio) -> {
			trio.close();
			trio.addRow(table, loops + " idle loops");
			check(trio.ownThreads() > 0, "the monitor's threads were not found");
			checkLimit(trio.cost(), trio.control(), LIMIT_PERCENT, loops + " idle loops: ");
		});
		table.print();
	}

}
