package dev.loopmonitor.loop.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.internal.profile.ProfileHistory;
import dev.loopmonitor.loop.internal.registry.GroupHistograms;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import dev.loopmonitor.loop.stall.Attribution;
import dev.loopmonitor.loop.stall.Cause;

/** Shows a runtime to meters and test tools. Not for loop threads. */
final class RuntimeReader implements MonitorReader {

	private final MonitorRuntime runtime;

	RuntimeReader(MonitorRuntime runtime) {
		this.runtime = runtime;
	}

	@Override
	public List<WatchedGroup> groups() {
		return this.runtime.groups().all();
	}

	@Override
	public List<PoolSnapshot> pools() {
		return this.runtime.watchdog.pools.pools();
	}

	@Override
	public List<? extends CulpritSeries> culprits() {
		return this.runtime.publisher.culpritTotals().named();
	}

	@Override
	public long otherCulpritsNanos(Cause cause) {
		return this.runtime.publisher.culpritTotals().other(cause).get();
	}

	@Override
	public List<? extends CulpritSeries> hotspots() {
		ProfileHistory profile = this.runtime.profile;
		return (profile != null) ? profile.series().named() : List.of();
	}

	@Override
	public long otherHotspotsNanos(Cause cause) {
		ProfileHistory profile = this.runtime.profile;
		return (profile != null) ? profile.series().other(cause).get() : 0;
	}

	@Override
	public List<? extends RouteSeries> routes() {
		ProfileHistory profile = this.runtime.profile;
		return (profile != null) ? profile.routeSeries().all() : List.of();
	}

	@Override
	public Subscription onChange(Runnable task) {
		return this.runtime.onChange(task);
	}

	@Override
	public Histogram histogram() {
		return this.runtime.lifetime;
	}

	@Override
	public Histogram openHistogram(List<Duration> limits) {
		return new GroupHistograms(this.runtime.groups(), List.copyOf(limits));
	}

	@Override
	public Map<String, Long> dropped() {
		return this.runtime.health().drops();
	}

	@Override
	public Map<String, Long> errors() {
		return this.runtime.health().faults();
	}

	@Override
	public long watchdogSilenceNanos() {
		return this.runtime.watchdog.silenceNanos();
	}

	@Override
	public Attribution attribute(StackTraceElement[] stack, Cause cause) {
		return this.runtime.traces.attribute(stack, cause);
	}

	@Override
	public boolean isApplicationClass(String className) {
		return this.runtime.traces.isApplicationClass(className);
	}

}
