package dev.loopmonitor.loop.metrics;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.LoopReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;

/**
 * Keeps the meters in one registry in step with the monitor's groups, loops and culprits.
 * Not for event loops.
 */
final class RegistryBinding {

	/**
	 * It outlasts a minute, so that a registry that reads once a minute misses no spike.
	 */
	private static final Duration LAG_WINDOW = Duration.ofSeconds(75);

	private final Map<GroupReader, MeterSet> groups = new HashMap<>();

	private final Map<LoopReader, MeterSet> loops = new HashMap<>();

	private final Map<String, MeterSet> pools = new HashMap<>();

	private final Set<String> routes = new HashSet<>();

	private final List<Subscription> subscriptions = new ArrayList<>();

	private final MonitorReader reader;

	private final MeterRegistry registry;

	private final Runnable onClose;

	/** The meters that stay for as long as the binding does. */
	private final MeterSet lasting;

	private final CulpritMeters culprits;

	private boolean closed;

	RegistryBinding(MonitorReader reader, MeterRegistry registry, Runnable onClose) {
		this.reader = reader;
		this.registry = registry;
		this.onClose = onClose;
		this.lasting = new MeterSet(registry);
		this.culprits = new CulpritMeters(reader, registry);
	}

	synchronized void open(LoopMonitor monitor) {
		if (this.closed) {
			return;
		}
		for (String what : this.reader.dropped().keySet()) {
			this.lasting.counter(LoopMeters.DROPPED, Tags.of("what", what), this.reader,
					(source) -> source.dropped().getOrDefault(what, 0L));
		}
		for (String what : this.reader.errors().keySet()) {
			this.lasting.counter(LoopMeters.ERRORS, Tags.of("what", what), this.reader,
					(source) -> source.errors().getOrDefault(what, 0L));
		}
		this.culprits.open();
		Meter silence = this.lasting.gauge(LoopMeters.WATCHDOG_SILENCE, Tags.empty(), this.reader,
				(source) -> source.watchdogSilenceNanos() / 1e9);
		// We give that gauge no tag, so those that it has are the registry's common ones.
		Tags common = Tags.of(silence.getId().getTags());
		for (MeterRegistry otlp : RegistryKind.OTLP.within(this.registry)) {
			this.subscriptions.add(new OtlpSpanHistogram(monitor, otlp, common));
		}
		this.subscriptions.add(this.reader.onChange(this::update));
		update();
	}

	private synchronized void update() {
		// A registry does not announce that it closes, so this is where it is noticed.
		if (this.closed || this.registry.isClosed()) {
			close();
			return;
		}
		List<? extends GroupReader> groups = this.reader.groups();
		Map<LoopReader, GroupReader> loops = new LinkedHashMap<>();
		groups.forEach((group) -> group.loops().forEach((loop) -> loops.put(loop, group)));
		// The old meters go first, because a new group or loop may have an old one's
		// name.
		retain(this.groups, Set.copyOf(groups));
		retain(this.loops, loops.keySet());
		groups.forEach((group) -> this.groups.computeIfAbsent(group, this::register));
		loops.forEach((loop, group) -> this.loops.computeIfAbsent(loop, (key) -> register(group, loop)));
		Set<String> pools = this.reader.pools().stream().map(PoolSnapshot::name).collect(Collectors.toSet());
		retain(this.pools, pools);
		pools.forEach((pool) -> this.pools.computeIfAbsent(pool,
				(name) -> PoolMeters.register(this.registry, this.reader, name)));
		this.culprits.update();
		this.reader.routes().stream().filter((route) -> this.routes.add(route.route())).forEach(this::register);
	}

	private static <K> void retain(Map<K, MeterSet> meters, Set<? extends K> present) {
		meters.forEach((owner, set) -> {
			if (!present.contains(owner)) {
				set.remove();
			}
		});
		meters.keySet().retainAll(present);
	}

	private MeterSet register(GroupReader group) {
		MeterSet meters = new MeterSet(this.registry);
		Tags tags = Tags.of("group", group.name());
		MonitorReader.Histogram histogram = this.reader.histogram();
		SharedBuckets buckets = new SharedBuckets(histogram, group);
		List<Duration> limits = histogram.limits();
		for (int i = 0; group.isTimed() && i <= limits.size(); i++) {
			int bucket = i;
			Tags bucketTags = tags.and("bucket", Bucket.label((i < limits.size()) ? limits.get(i) : null));
			meters.counter(LoopMeters.SPANS, bucketTags, buckets, (source) -> source.count(bucket));
			meters.counter(LoopMeters.SPAN_TIME, bucketTags, buckets, (source) -> source.seconds(bucket));
		}
		for (Cause cause : Cause.values()) {
			Tags causeTags = tags.and("cause", cause.label());
			meters.counter(LoopMeters.STALLS, causeTags, group, (source) -> source.stallCount(cause));
			meters.counter(LoopMeters.STALL_TIME, causeTags, group, (source) -> source.stallNanos(cause) / 1e9);
		}
		if (group.isTimed()) {
			meters.counter(LoopMeters.REQUESTS_DELAYED, tags, group, GroupReader::delayedRequests);
		}
		if (group.kind() == GroupKind.SCHEDULER) {
			meters.gauge(LoopMeters.GROUP_COMPUTING_THRESHOLD, tags, group,
					(source) -> source.computingThresholdNanos() / 1e9);
		}
		else if (group.isTimed()) {
			meters.gauge(LoopMeters.GROUP_SKEW, tags, group, RegistryBinding::skew);
		}
		return meters;
	}

	private void register(MonitorReader.RouteSeries route) {
		Tags tags = Tags.of("route", route.route());
		this.lasting.counter(LoopMeters.ROUTE_TIME, tags, route, (source) -> source.nanos() / 1e9);
		this.lasting.counter(LoopMeters.ROUTE_BLOCKED, tags, route, (source) -> source.blockedNanos() / 1e9);
	}

	private static double skew(GroupReader group) {
		GroupSnapshot.Skew skew = group.skew();
		return (skew != null) ? skew.share() : 0;
	}

	private MeterSet register(GroupReader group, LoopReader loop) {
		MeterSet meters = new MeterSet(this.registry);
		Tags tags = Tags.of("group", group.name(), "loop", loop.name());
		meters.counter(LoopMeters.LOOP_STALLED, tags, loop, (source) -> source.stalledNanos() / 1e9);
		if (group.isTimed()) {
			meters.counter(LoopMeters.LOOP_BUSY, tags, loop, (source) -> source.busyNanos() / 1e9);
			meters.counter(LoopMeters.LOOP_BLOCKED, tags, loop, RegistryBinding::blockedSeconds);
		}
		if (!loop.name().equals(LoopReader.RETIRED)) {
			meters.gauge(LoopMeters.LOOP_CURRENT_SPAN, tags, loop, (source) -> source.currentSpanNanos() / 1e9);
			meters.gauge(LoopMeters.LOOP_LAG, tags, loop, (source) -> source.lagNanos(LAG_WINDOW) / 1e9);
			meters.gauge(LoopMeters.LOOP_PENDING_TASKS, tags, loop, RegistryBinding::pendingTasks);
		}
		return meters;
	}

	private static double blockedSeconds(LoopReader loop) {
		long nanos = loop.blockedNanos();
		return (nanos >= 0) ? nanos / 1e9 : Double.NaN;
	}

	private static double pendingTasks(LoopReader loop) {
		Integer tasks = loop.pendingTasks();
		return (tasks != null) ? tasks : Double.NaN;
	}

	synchronized void close() {
		if (this.closed) {
			return;
		}
		this.closed = true;
		this.subscriptions.forEach(Subscription::close);
		retain(this.groups, Set.of());
		retain(this.loops, Set.of());
		retain(this.pools, Set.of());
		this.lasting.remove();
		this.culprits.remove();
		this.onClose.run();
	}

}
