package dev.loopmonitor.loop.metrics;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.report.Subscription;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.noop.NoopMeter;

/**
 * Gives an OTLP registry the span histogram. That registry exports buckets only from its
 * own timers, which take one value at a time. So once a second a listener's thread
 * records each bucket's spans at their mean length, which keeps the counts and the sum
 * exact.
 */
final class OtlpSpanHistogram implements Subscription {

	/** Bounds the listener's CPU time. The shortest spans beyond it are dropped. */
	static final int MAX_SPANS_PER_REPORT = 500_000;

	private static final HistogramOptions OPTIONS = HistogramOptions.every(Duration.ofSeconds(1))
		.withBuckets(SpanLimits.EXCLUSIVE);

	private final Map<String, Timer> timers = new HashMap<>();

	private final AtomicLong dropped = new AtomicLong();

	private final MeterRegistry registry;

	private final Tags tags;

	private final MeterSet losses;

	private final Subscription reports;

	private boolean closed;

	OtlpSpanHistogram(LoopMonitor monitor, MeterRegistry registry, Tags tags) {
		this.registry = registry;
		this.tags = tags;
		this.losses = new MeterSet(registry);
		this.losses.counter(LoopMeters.DROPPED, tags.and("what", "otlp-spans"), this.dropped, AtomicLong::doubleValue);
		// The lock keeps the first report from a half-made instance.
		synchronized (this) {
			this.reports = monitor.monitorHistogram(OPTIONS, this::record);
		}
	}

	private synchronized void record(HistogramReport report) {
		if (this.closed || this.registry.isClosed()) {
			close();
			return;
		}
		Map<String, Timer> gone = new HashMap<>(this.timers);
		long room = MAX_SPANS_PER_REPORT;
		for (int i = SpanLimits.EXCLUSIVE.size(); i >= 0; i--) {
			for (HistogramReport.Group group : report.groups()) {
				gone.remove(group.name());
				room -= record(this.timers.computeIfAbsent(group.name(), this::timer), group.buckets().get(i), room);
			}
		}
		gone.values().forEach(this.registry::remove);
		this.timers.keySet().removeAll(gone.keySet());
	}

	/** Returns how many spans were recorded. */
	private long record(Timer timer, Bucket bucket, long room) {
		if (bucket.count() == 0 || timer instanceof NoopMeter) {
			return 0;
		}
		long nanos = Math.round(bucket.seconds() * 1e9);
		long mean = nanos / bucket.count();
		long remainder = nanos % bucket.count();
		long count = Math.min(bucket.count(), room);
		for (long i = 0; i < count; i++) {
			timer.record((i < remainder) ? mean + 1 : mean, TimeUnit.NANOSECONDS);
		}
		this.dropped.addAndGet(bucket.count() - count);
		return count;
	}

	private Timer timer(String group) {
		return Timer.builder(SpanLimits.NAME)
			.description(SpanLimits.DESCRIPTION)
			.tags(this.tags.and("group", group))
			.serviceLevelObjectives(SpanLimits.INCLUSIVE.toArray(Duration[]::new))
			.register(this.registry);
	}

	@Override
	public synchronized void close() {
		this.closed = true;
		this.reports.close();
		this.timers.values().forEach(this.registry::remove);
		this.timers.clear();
		this.losses.remove();
	}

}
