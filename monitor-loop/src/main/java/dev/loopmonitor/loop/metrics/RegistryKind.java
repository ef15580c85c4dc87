package dev.loopmonitor.loop.metrics;

import java.util.List;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;

/**
 * The registries that get meters of their own. They are known by name, because their
 * classes are seldom on the class path.
 */
enum RegistryKind {

	STATSD("io.micrometer.statsd.StatsdMeterRegistry"),

	OTLP("io.micrometer.registry.otlp.OtlpMeterRegistry");

	private final String className;

	RegistryKind(String className) {
		this.className = className;
	}

	/** Returns the registry if it is of this kind, or those of a composite's that are. */
	List<MeterRegistry> within(MeterRegistry registry) {
		if (registry instanceof CompositeMeterRegistry composite) {
			return composite.getRegistries().stream().flatMap((part) -> within(part).stream()).distinct().toList();
		}
		for (Class<?> type = registry.getClass(); type != null; type = type.getSuperclass()) {
			if (type.getName().equals(this.className)) {
				return List.of(registry);
			}
		}
		return List.of();
	}

}
