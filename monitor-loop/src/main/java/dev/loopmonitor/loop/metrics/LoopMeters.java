package dev.loopmonitor.loop.metrics;

import java.util.function.ToDoubleFunction;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import org.jspecify.annotations.Nullable;

/** The name, description and unit of every meter. */
enum LoopMeters {

	SPANS("spans", null, "Spans that have ended, each in the first bucket whose limit is greater"),

	SPAN_TIME("span.time", "seconds", "Summed length of the spans in a bucket"),

	STALLS("stalls", null, "Stalls that have ended"),

	STALL_TIME("stall.time", "seconds", "Summed length of the stalls that have ended"),

	GROUP_SKEW("group.skew", null, "Share of the group's work on one loop while that is lopsided, or else 0"),

	GROUP_COMPUTING_THRESHOLD("group.computing.threshold", "seconds",
			"Length up to which computing is no stall. Only schedulers have it"),

	POOL_THREADS_USED("pool.threads.used", null, "Threads of a pool for blocking work that have a task"),

	POOL_THREADS_MAX("pool.threads.max", null, "Threads that the pool may have"),

	POOL_WAITING_TASKS("pool.waiting.tasks", null, "Tasks that are due and wait for one of the pool's threads"),

	POOL_WAIT("pool.wait", "seconds", "Time for which the oldest waiting task has been due"),

	POOL_FULL("pool.full", "seconds", "Time for which all of the pool's threads have been in use"),

	LOOP_BUSY("loop.busy", "seconds", "Time in spans, the open one included"),

	LOOP_BLOCKED("loop.blocked", "seconds",
			"Time in spans in which the loop neither ran nor waited for a CPU or a collection"),

	LOOP_STALLED("loop.stalled", "seconds", "Time in stalls, an open one included"),

	LOOP_CURRENT_SPAN("loop.current.span", "seconds", "Age of the open span, or in probe mode of the waiting probe"),

	LOOP_LAG("loop.lag", "seconds", "Longest that work had to wait for the loop in the last 75 seconds"),

	LOOP_PENDING_TASKS("loop.pending.tasks", null, "Tasks that wait for the loop"),

	CULPRIT_TIME("culprit.time", "seconds",
			"Loop time lost to a culprit's stalls, long open ones and estimates included"),

	CULPRIT_ROUTE_TIME("culprit.route.time", "seconds", "Loop time lost to a culprit's named stalls on one route"),

	HOTSPOT_TIME("hotspot.time", "seconds", "Estimated loop time of a hot spot, in spans of any length"),

	ROUTE_TIME("route.time", "seconds", "Estimated loop time of a route, in spans of any length"),

	ROUTE_BLOCKED("route.blocked", "seconds", "The blocked part of a route's estimated loop time"),

	REQUESTS_DELAYED("requests.delayed", null, "Requests that waited for a stall, counted once for each stall"),

	CULPRIT_CODE("culprit.code", null, "Always 1. Its tags say which code a culprit's id stands for"),

	WATCHDOG_SILENCE("watchdog.silence", "seconds", "Time since the watchdog last finished a round"),

	// Hastur and Termite add series to these two, so their descriptions must be the same.

	DROPPED("dropped", null, "Things that Loop Monitor dropped to stay within a bound"),

	ERRORS("errors", null, "Failures inside Loop Monitor, or in a listener that it called");

	private final String meterName;

	private final @Nullable String unit;

	private final String description;

	LoopMeters(String name, @Nullable String unit, String description) {
		this.meterName = "loopmonitor." + name;
		this.unit = unit;
		this.description = description;
	}

	boolean isInSeconds() {
		return "seconds".equals(this.unit);
	}

	/** Registers a counter. The registry holds its source only weakly. */
	<T> Meter counter(MeterRegistry registry, Tags tags, T source, ToDoubleFunction<T> value) {
		return FunctionCounter.builder(this.meterName, source, value)
			.description(this.description)
			.baseUnit(this.unit)
			.tags(tags)
			.register(registry);
	}

	/** Registers a gauge. The registry holds its source only weakly. */
	<T> Meter gauge(MeterRegistry registry, Tags tags, T source, ToDoubleFunction<T> value) {
		return Gauge.builder(this.meterName, source, value)
			.description(this.description)
			.baseUnit(this.unit)
			.tags(tags)
			.register(registry);
	}

}
