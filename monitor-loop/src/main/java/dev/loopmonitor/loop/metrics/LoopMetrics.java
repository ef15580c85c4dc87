package dev.loopmonitor.loop.metrics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.reader.MonitorReader;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/**
 * Publishes a monitor's figures as meters, in any registry. Meters for new groups, loops
 * and culprits follow a moment after them. Not for event loops; nothing is recorded
 * there, as the meters only read.
 */
public final class LoopMetrics implements MeterBinder, AutoCloseable {

	private final Map<MeterRegistry, RegistryBinding> bindings = new ConcurrentHashMap<>();

	private final LoopMonitor monitor;

	private final MonitorReader reader;

	public LoopMetrics(LoopMonitor monitor) {
		this(monitor, monitor.reader());
	}

	LoopMetrics(LoopMonitor monitor, MonitorReader reader) {
		this.monitor = monitor;
		this.reader = reader;
	}

	/** Publishes in a registry, until that or this binder is closed. */
	@Override
	public void bindTo(MeterRegistry registry) {
		RegistryBinding binding = new RegistryBinding(this.reader, registry, () -> this.bindings.remove(registry));
		if (this.bindings.putIfAbsent(registry, binding) == null) {
			binding.open(this.monitor);
		}
	}

	/**
	 * Stops following the monitor, and takes the meters out of every registry.
	 *
	 * @since 0.2.0
	 */
	@Override
	public void close() {
		this.bindings.values().forEach(RegistryBinding::close);
	}

}
