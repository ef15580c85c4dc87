package dev.loopmonitor.loop.metrics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.noop.NoopMeter;

/**
 * Meters that come and go together. It holds their sources, which a registry holds only
 * weakly. For one thread at a time.
 */
final class MeterSet {

	private final List<Entry> entries = new ArrayList<>();

	private final MeterRegistry registry;

	MeterSet(MeterRegistry registry) {
		this.registry = registry;
	}

	<T> void counter(LoopMeters kind, Tags tags, T source, ToDoubleFunction<T> value) {
		Meter meter = kind.counter(this.registry, tags, source, value);
		this.entries.add(new Entry(this.registry, meter, source));
		if (kind.isInSeconds() && !(meter instanceof NoopMeter)) {
			RegistryKind.STATSD.within(this.registry)
				.forEach((statsd) -> inMillis(statsd, meter.getId(), source, value));
		}
	}

	/** StatsD's counters are whole numbers, so in seconds they would show 900 ms as 0. */
	private <T> void inMillis(MeterRegistry statsd, Meter.Id id, T source, ToDoubleFunction<T> seconds) {
		Meter meter = FunctionCounter
			.builder(id.getName() + ".millis", source, (held) -> Math.rint(seconds.applyAsDouble(held) * 1e3))
			.description(id.getDescription())
			.baseUnit("milliseconds")
			.tags(id.getTags())
			.register(statsd);
		this.entries.add(new Entry(statsd, meter, source));
	}

	<T> Meter gauge(LoopMeters kind, Tags tags, T source, ToDoubleFunction<T> value) {
		Meter meter = kind.gauge(this.registry, tags, source, value);
		this.entries.add(new Entry(this.registry, meter, source));
		return meter;
	}

	boolean isEmpty() {
		return this.entries.isEmpty();
	}

	/** Takes all the meters out of their registries. */
	void remove() {
		this.entries.forEach((entry) -> entry.registry().remove(entry.meter()));
		this.entries.clear();
	}

	private record Entry(MeterRegistry registry, Meter meter, Object source) {
	}

}
