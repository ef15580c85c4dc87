package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

import dev.loopmonitor.benchmarks.detection.hotspots.LogEntries.Entry;
import dev.loopmonitor.benchmarks.service.frequent.Timings.Timing;

/**
 * What a tool and the application itself measured in one trial.
 *
 * @param scenario the case
 * @param profiler the tool
 * @param startMillis when the load began
 * @param seconds how long it ran
 * @param timings the application's own timing, by method
 * @param ranking the tool's lines, largest first
 * @param blockedSeconds the blocked time of each loop, which only the monitor gives
 * @param log the monitor's warnings since the load began
 */
record Result(Scenario scenario, Profiler profiler, long startMillis, int seconds, Map<String, Timing> timings,
		List<Line> ranking, List<Double> blockedSeconds, List<Entry> log) {

	/** Returns the faults in the order of the application's own timing. */
	List<Fault> faults() {
		return this.scenario.faults.stream()
			.sorted(Comparator.comparingDouble((Fault fault) -> timing(fault).seconds()).reversed())
			.toList();
	}

	/** Tells whether the application timed the fault. It cannot time a library's work. */
	boolean isTimed(Fault fault) {
		return this.timings.containsKey(fault.method());
	}

	private Timing timing(Fault fault) {
		return Objects.requireNonNull(this.timings.get(fault.method()), () -> fault + " was never called.");
	}

	/** Returns the place of a fault's line, from 1, or 0 if the ranking lacks it. */
	int rank(Fault fault) {
		return IntStream.range(0, this.ranking.size())
			.filter((i) -> fault.isAt(this.ranking.get(i).frame()))
			.findFirst()
			.orElse(-1) + 1;
	}

	/** Returns the time that the tool gives a fault's line, whatever the cause. */
	double secondsOf(Fault fault) {
		return this.ranking.stream().filter((line) -> fault.isAt(line.frame())).mapToDouble(Line::seconds).sum();
	}

	double timeErrorPercent(Fault fault) {
		return 100 * (secondsOf(fault) / timing(fault).seconds() - 1);
	}

	/** Compares the loops' blocked time with the blocking calls' time off the CPU. */
	double blockedErrorPercent() {
		double own = this.scenario.faults.stream()
			.filter(Fault::blocks)
			.map(this::timing)
			.mapToDouble((timing) -> timing.seconds() - timing.cpuSeconds())
			.sum();
		return 100 * (this.blockedSeconds.stream().mapToDouble(Double::doubleValue).sum() / own - 1);
	}

	/** Returns the blocked share of the loop that was blocked most. */
	double blockedPercent() {
		return 100 * this.blockedSeconds.stream().mapToDouble(Double::doubleValue).max().orElseThrow() / this.seconds;
	}

	OptionalDouble secondsToLog(Fault fault) {
		return this.log.stream()
			.filter((entry) -> entry.names(fault))
			.mapToDouble((entry) -> (entry.epochMillis() - this.startMillis) / 1e3)
			.min();
	}

}
