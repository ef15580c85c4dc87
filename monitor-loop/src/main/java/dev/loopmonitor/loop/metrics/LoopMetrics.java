package dev.loopmonitor.loop.metrics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.internal.MonitorRuntime;
import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.publish.CulpritTotals;
import dev.loopmonitor.loop.internal.registry.GroupHistograms;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.stall.Cause;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;

/**
 * Publishes a monitor's figures as meters, in any registry. Meters for new groups, loops
 * and culprits follow a moment after them. Not for event loops; nothing is recorded
 * there, as the meters only read.
 */
public final class LoopMetrics implements MeterBinder {

	private final MonitorRuntime runtime;

	public LoopMetrics(LoopMonitor monitor) {
		this.runtime = MonitorRuntime.of(monitor);
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		SelfHealth health = this.runtime.health();
		for (Drop what : Drop.values()) {
			dropped(registry, SelfHealth.label(what), health, (counts) -> counts.count(what));
		}
		for (Fault where : Fault.values()) {
			errors(registry, SelfHealth.label(where), health, (counts) -> counts.count(where));
		}
		gauge(registry, "loopmonitor.watchdog.silence", "Time since the watchdog last finished a round", Tags.empty(),
				this.runtime, MonitorRuntime::watchdogSilenceNanos);
		for (Cause cause : Cause.values()) {
			if (cause.blamesCode()) {
				culpritTime(registry, "other", cause, this.runtime.culpritTotals().other(cause));
			}
		}
		Binding binding = new Binding(registry);
		this.runtime.onChange(binding::update);
		binding.update();
	}

	// Hastur and Termite register series of these two meters too, and Prometheus refuses
	// series of one name that differ in description or tag keys.
	private static <T> void dropped(MeterRegistry registry, String what, T source, ToDoubleFunction<T> count) {
		FunctionCounter.builder("loopmonitor.dropped", source, count)
			.description("Things that Loop Monitor dropped to stay within a bound")
			.tag("what", what)
			.register(registry);
	}

	private static <T> void errors(MeterRegistry registry, String what, T source, ToDoubleFunction<T> count) {
		FunctionCounter.builder("loopmonitor.errors", source, count)
			.description("Failures inside Loop Monitor, or in a listener that it called")
			.tag("what", what)
			.register(registry);
	}

	private static void culpritTime(MeterRegistry registry, String id, Cause cause, AtomicLong nanos) {
		time(registry, "loopmonitor.culprit.time", "Loop time lost to a culprit's stalls that have ended",
				Tags.of("culprit", id, "cause", cause.label()), nanos, AtomicLong::get);
	}

	private static <T> Meter time(MeterRegistry registry, String name, String description, Tags tags, T source,
			ToLongFunction<T> nanos) {
		return FunctionCounter.builder(name, source, (value) -> nanos.applyAsLong(value) / 1e9)
			.description(description)
			.baseUnit("seconds")
			.tags(tags)
			.register(registry);
	}

	private static <T> Meter gauge(MeterRegistry registry, String name, String description, Tags tags, T source,
			ToLongFunction<T> nanos) {
		return Gauge.builder(name, source, (value) -> nanos.applyAsLong(value) / 1e9)
			.description(description)
			.baseUnit("seconds")
			.tags(tags)
			.register(registry);
	}

	/** The meters in one registry, which holds their sources only weakly. */
	private final class Binding {

		private final Map<WatchedGroup, RecentTotals> groups = new HashMap<>();

		private final Map<LoopSlot, List<Meter>> loops = new HashMap<>();

		private final MeterRegistry registry;

		private int culprits;

		Binding(MeterRegistry registry) {
			this.registry = registry;
		}

		synchronized void update() {
			MonitorRuntime runtime = LoopMetrics.this.runtime;
			Map<LoopSlot, WatchedGroup> slots = new LinkedHashMap<>();
			for (WatchedGroup group : runtime.groups().all()) {
				this.groups.computeIfAbsent(group, this::register);
				group.slots().forEach((slot) -> slots.put(slot, group));
			}
			for (LoopSlot slot : List.copyOf(this.loops.keySet())) {
				if (!slots.containsKey(slot)) {
					Objects.requireNonNull(this.loops.remove(slot)).forEach(this.registry::remove);
				}
			}
			slots.forEach((slot, group) -> this.loops.computeIfAbsent(slot, (key) -> register(group, slot)));
			List<CulpritTotals.Named> named = runtime.culpritTotals().named();
			while (this.culprits < named.size()) {
				register(named.get(this.culprits++));
			}
		}

		private RecentTotals register(WatchedGroup group) {
			Tags tags = Tags.of("group", group.name());
			GroupHistograms lifetime = LoopMetrics.this.runtime.lifetime();
			RecentTotals totals = new RecentTotals(lifetime, group);
			for (int i = 0; group.isTimed() && i <= lifetime.limits().size(); i++) {
				int bucket = i;
				Tags bucketTags = tags.and("bucket",
						Bucket.label((i < lifetime.limits().size()) ? lifetime.limits().get(i) : null));
				FunctionCounter.builder("loopmonitor.spans", totals, (source) -> source.count(bucket))
					.description("Spans that have ended, each in the first bucket whose limit is greater")
					.tags(bucketTags)
					.register(this.registry);
				FunctionCounter.builder("loopmonitor.span.time", totals, (source) -> source.seconds(bucket))
					.description("Summed length of the spans in a bucket")
					.baseUnit("seconds")
					.tags(bucketTags)
					.register(this.registry);
			}
			for (Cause cause : Cause.values()) {
				Tags causeTags = tags.and("cause", cause.label());
				FunctionCounter.builder("loopmonitor.stalls", group, (source) -> source.stallCount(cause))
					.description("Stalls that have ended")
					.tags(causeTags)
					.register(this.registry);
				time(this.registry, "loopmonitor.stall.time", "Summed length of the stalls that have ended", causeTags,
						group, (source) -> source.stallNanos(cause));
			}
			if (group.isTimed()) {
				Gauge.builder("loopmonitor.group.skew", group, Binding::skew)
					.description("Share of the group's work on one loop while that is lopsided, or else 0")
					.tags(tags)
					.register(this.registry);
			}
			return totals;
		}

		private static double skew(WatchedGroup group) {
			GroupSnapshot.Skew skew = group.skew();
			return (skew != null) ? skew.share() : 0;
		}

		private List<Meter> register(WatchedGroup group, LoopSlot slot) {
			Tags tags = Tags.of("group", group.name(), "loop", slot.name());
			List<Meter> meters = new ArrayList<>();
			meters.add(time(this.registry, "loopmonitor.loop.stalled", "Time in stalls, an open one included", tags,
					slot, LoopSlot::stalledNanos));
			if (group.isTimed()) {
				meters.add(time(this.registry, "loopmonitor.loop.busy", "Time in spans, the open one included", tags,
						slot, LoopSlot::busyNanos));
			}
			if (!slot.name().equals(WatchedGroup.RETIRED)) {
				meters.add(gauge(this.registry, "loopmonitor.loop.current.span",
						"Age of the open span, or in probe mode of the waiting probe", tags, slot,
						LoopSlot::currentSpanNanos));
				meters.add(gauge(this.registry, "loopmonitor.loop.lag",
						"Longest that work had to wait for the loop in the last 15 seconds", tags, slot,
						LoopSlot::lagNanos));
				meters.add(Gauge.builder("loopmonitor.loop.pending.tasks", slot, Binding::pendingTasks)
					.description("Tasks that wait for the loop")
					.tags(tags)
					.register(this.registry));
			}
			return meters;
		}

		private static double pendingTasks(LoopSlot slot) {
			Integer tasks = slot.pendingTasks();
			return (tasks != null) ? tasks : Double.NaN;
		}

		private void register(CulpritTotals.Named culprit) {
			CulpritKey culprit = culprit.culprit();
			culpritTime(this.registry, culprit.id(), culprit.cause(), culprit.nanos());
			Gauge.builder("loopmonitor.culprit.code", () -> 1)
				.description("Always 1. Its tags say which code a culprit's id stands for")
				.tags("culprit", culprit.id(), "cause", culprit.cause().label(), "frame", culprit.frame(), "route",
						Objects.requireNonNullElse(culprit.route(), ""))
				.register(this.registry);
		}

	}

}
