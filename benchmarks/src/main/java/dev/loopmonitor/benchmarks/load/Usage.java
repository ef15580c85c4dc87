package dev.loopmonitor.benchmarks.load;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What a variant has used under load.
 *
 * @param micros the CPU time of a request
 * @param timed the spans or tasks that were timed in a request
 * @param monitorPercent the monitor's threads' share of a core
 * @param compilerPercent the JIT compilers' share of a core
 */
record Usage(double micros, double timed, double monitorPercent, double compilerPercent) {

	static Usage mean(List<Usage> all) {
		return new Usage(mean(all, Usage::micros), mean(all, Usage::timed), mean(all, Usage::monitorPercent),
				mean(all, Usage::compilerPercent));
	}

	private static double mean(List<Usage> all, ToDoubleFunction<Usage> part) {
		return all.stream().mapToDouble(part).average().orElseThrow();
	}

}
