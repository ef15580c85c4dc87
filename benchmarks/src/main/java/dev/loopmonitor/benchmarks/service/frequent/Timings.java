package dev.loopmonitor.benchmarks.service.frequent;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

/** The application's own timing of its calls, which the tools are graded against. */
@Component
@Profile(FrequentController.PROFILE)
public final class Timings {

	private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();

	private final Map<String, Timing> byName = new ConcurrentHashMap<>();

	/** Runs a call, and returns its length in nanoseconds. */
	long time(String name, Call call) throws Exception {
		long cpuStart = this.threads.getCurrentThreadCpuTime();
		long start = System.nanoTime();
		call.run();
		long nanos = System.nanoTime() - start;
		return add(name, nanos, this.threads.getCurrentThreadCpuTime() - cpuStart);
	}

	long add(String name, long nanos, long cpuNanos) {
		this.byName.merge(name, new Timing(1, nanos / 1e9, cpuNanos / 1e9), Timing::plus);
		return nanos;
	}

	/** Returns the totals by name, and starts again. Call it while no request runs. */
	public Map<String, Timing> take() {
		Map<String, Timing> taken = Map.copyOf(this.byName);
		this.byName.clear();
		return taken;
	}

	/**
	 * The calls of one name.
	 *
	 * @param calls their number
	 * @param seconds their length
	 * @param cpuSeconds the part of that in which the calling thread ran
	 */
	public record Timing(long calls, double seconds, double cpuSeconds) {

		private Timing plus(Timing other) {
			return new Timing(this.calls + other.calls, this.seconds + other.seconds,
					this.cpuSeconds + other.cpuSeconds);
		}

	}

	interface Call {

		void run() throws Exception;

	}

}
