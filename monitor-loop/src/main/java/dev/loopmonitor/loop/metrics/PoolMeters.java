package dev.loopmonitor.loop.metrics;

import java.util.function.ToDoubleFunction;

import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;

/** The meters of one pool for blocking work. */
final class PoolMeters {

	private PoolMeters() {
	}

	static MeterSet register(MeterRegistry registry, MonitorReader reader, String name) {
		MeterSet meters = new MeterSet(registry);
		Tags tags = Tags.of("pool", name);
		meters.gauge(LoopMeters.POOL_THREADS_USED, tags, reader, of(name, PoolSnapshot::threadsInUse));
		meters.gauge(LoopMeters.POOL_THREADS_MAX, tags, reader, of(name, PoolSnapshot::maxThreads));
		meters.gauge(LoopMeters.POOL_WAITING_TASKS, tags, reader, of(name, PoolSnapshot::waitingTasks));
		meters.gauge(LoopMeters.POOL_WAIT, tags, reader, of(name, (pool) -> pool.longestWait().toNanos() / 1e9));
		meters.counter(LoopMeters.POOL_FULL, tags, reader, of(name, (pool) -> pool.fullTime().toNanos() / 1e9));
		return meters;
	}

	private static ToDoubleFunction<MonitorReader> of(String name, ToDoubleFunction<PoolSnapshot> figure) {
		return (reader) -> reader.pools()
			.stream()
			.filter((pool) -> pool.name().equals(name))
			.mapToDouble(figure)
			.findAny()
			.orElse(Double.NaN);
	}

}
