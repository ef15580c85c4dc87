package dev.loopmonitor.loop.metrics;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.LoopReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.stall.Cause;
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

	private static final Duration LAG_WINDOW = Duration.ofSeconds(15);

	private final MonitorReader reader;

	public LoopMetrics(LoopMonitor monitor) {
		this(monitor.reader());
	}

	LoopMetrics(MonitorReader reader) {
		this.reader = reader;
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		for (String what : this.reader.dropped().keySet()) {
			LoopMeters.DROPPED.counter(registry, Tags.of("what", what), this.reader,
					(source) -> source.dropped().getOrDefault(what, 0L));
		}
		for (String what : this.reader.errors().keySet()) {
			LoopMeters.ERRORS.counter(registry, Tags.of("what", what), this.reader,
					(source) -> source.errors().getOrDefault(what, 0L));
		}
		LoopMeters.WATCHDOG_SILENCE.gauge(registry, Tags.empty(), this.reader,
				(source) -> source.watchdogSilenceNanos() / 1e9);
		for (Cause cause : Cause.values()) {
			if (cause.blamesCode()) {
				LoopMeters.CULPRIT_TIME.counter(registry, Tags.of("culprit", "other", "cause", cause.label()),
						this.reader, (source) -> source.otherCulpritsNanos(cause) / 1e9);
			}
		}
		Binding binding = new Binding(registry);
		this.reader.onChange(binding::update);
		binding.update();
	}

	/** The meters in one registry, which holds their sources only weakly. */
	private final class Binding {

		private final Map<GroupReader, SharedBuckets> groups = new HashMap<>();

		private final Map<LoopReader, List<Meter>> loops = new HashMap<>();

		private final MeterRegistry registry;

		private int culprits;

		Binding(MeterRegistry registry) {
			this.registry = registry;
		}

		synchronized void update() {
			Map<LoopReader, GroupReader> present = new LinkedHashMap<>();
			for (GroupReader group : LoopMetrics.this.reader.groups()) {
				this.groups.computeIfAbsent(group, this::register);
				group.loops().forEach((loop) -> present.put(loop, group));
			}
			for (LoopReader loop : List.copyOf(this.loops.keySet())) {
				if (!present.containsKey(loop)) {
					Objects.requireNonNull(this.loops.remove(loop)).forEach(this.registry::remove);
				}
			}
			present.forEach((loop, group) -> this.loops.computeIfAbsent(loop, (key) -> register(group, loop)));
			List<? extends MonitorReader.CulpritSeries> named = LoopMetrics.this.reader.culprits();
			while (this.culprits < named.size()) {
				register(named.get(this.culprits++));
			}
		}

		private SharedBuckets register(GroupReader group) {
			Tags tags = Tags.of("group", group.name());
			MonitorReader.Histogram histogram = LoopMetrics.this.reader.histogram();
			SharedBuckets buckets = new SharedBuckets(histogram, group);
			List<Duration> limits = histogram.limits();
			for (int i = 0; group.isTimed() && i <= limits.size(); i++) {
				int bucket = i;
				Tags bucketTags = tags.and("bucket", Bucket.label((i < limits.size()) ? limits.get(i) : null));
				LoopMeters.SPANS.counter(this.registry, bucketTags, buckets, (source) -> source.count(bucket));
				LoopMeters.SPAN_TIME.counter(this.registry, bucketTags, buckets, (source) -> source.seconds(bucket));
			}
			for (Cause cause : Cause.values()) {
				Tags causeTags = tags.and("cause", cause.label());
				LoopMeters.STALLS.counter(this.registry, causeTags, group, (source) -> source.stallCount(cause));
				LoopMeters.STALL_TIME.counter(this.registry, causeTags, group,
						(source) -> source.stallNanos(cause) / 1e9);
			}
			if (group.isTimed()) {
				LoopMeters.GROUP_SKEW.gauge(this.registry, tags, group, Binding::skew);
			}
			return buckets;
		}

		private static double skew(GroupReader group) {
			GroupSnapshot.Skew skew = group.skew();
			return (skew != null) ? skew.share() : 0;
		}

		private List<Meter> register(GroupReader group, LoopReader loop) {
			Tags tags = Tags.of("group", group.name(), "loop", loop.name());
			List<Meter> meters = new ArrayList<>();
			meters.add(LoopMeters.LOOP_STALLED.counter(this.registry, tags, loop,
					(source) -> source.stalledNanos() / 1e9));
			if (group.isTimed()) {
				meters
					.add(LoopMeters.LOOP_BUSY.counter(this.registry, tags, loop, (source) -> source.busyNanos() / 1e9));
			}
			if (!loop.name().equals(LoopReader.RETIRED)) {
				meters.add(LoopMeters.LOOP_CURRENT_SPAN.gauge(this.registry, tags, loop,
						(source) -> source.currentSpanNanos() / 1e9));
				meters.add(LoopMeters.LOOP_LAG.gauge(this.registry, tags, loop,
						(source) -> source.lagNanos(LAG_WINDOW) / 1e9));
				meters.add(LoopMeters.LOOP_PENDING_TASKS.gauge(this.registry, tags, loop, Binding::pendingTasks));
			}
			return meters;
		}

		private static double pendingTasks(LoopReader loop) {
			Integer tasks = loop.pendingTasks();
			return (tasks != null) ? tasks : Double.NaN;
		}

		private void register(MonitorReader.CulpritSeries culprit) {
			Tags tags = Tags.of("culprit", culprit.id(), "cause", culprit.cause().label());
			LoopMeters.CULPRIT_TIME.counter(this.registry, tags, culprit, (source) -> source.nanos() / 1e9);
			LoopMeters.CULPRIT_CODE.gauge(this.registry,
					tags.and("frame", culprit.frame(), "route", Objects.requireNonNullElse(culprit.route(), "")),
					culprit, (source) -> 1);
		}

	}

}
