package dev.loopmonitor.support;

import java.util.function.ToDoubleFunction;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * Registers the counters of the monitor's own health. Prometheus refuses series of one
 * name that differ in description or tag keys, so {@code LoopMetrics} must use the same.
 */
public final class SelfMeters {

	private SelfMeters() {
	}

	/**
	 * Registers one series of {@code loopmonitor.dropped}. The registry holds
	 * {@code source} weakly.
	 */
	public static <T> void dropped(MeterRegistry registry, String what, T source, ToDoubleFunction<T> count) {
		FunctionCounter.builder("loopmonitor.dropped", source, count)
			.description("Things that Loop Monitor dropped to stay within a bound")
			.tag("what", what)
			.register(registry);
	}

	/**
	 * Registers one series of {@code loopmonitor.errors}. The registry holds
	 * {@code source} weakly.
	 */
	public static <T> void errors(MeterRegistry registry, String what, T source, ToDoubleFunction<T> count) {
		FunctionCounter.builder("loopmonitor.errors", source, count)
			.description("Failures inside Loop Monitor, or in a listener that it called")
			.tag("what", what)
			.register(registry);
	}

}
