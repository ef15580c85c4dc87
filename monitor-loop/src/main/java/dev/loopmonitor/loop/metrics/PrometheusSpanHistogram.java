package dev.loopmonitor.loop.metrics;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.Subscription;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.config.NamingConvention;
import io.micrometer.core.instrument.noop.NoopMeter;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.prometheus.metrics.model.snapshots.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Publishes {@code loopmonitor_span_duration_seconds}, a true Prometheus histogram of
 * every span, which Micrometer's own types cannot carry. Traced stalls are its exemplars.
 * Not for event loops.
 */
public final class PrometheusSpanHistogram implements AutoCloseable {

	private final Map<GroupReader, Optional<Labels>> labels = new ConcurrentHashMap<>();

	private final MultiCollector collector = this::collect;

	private final MonitorReader reader;

	private final PrometheusMeterRegistry registry;

	private final MonitorReader.Histogram histograms;

	private final Subscription changes;

	private final StallExemplars exemplars = new StallExemplars();

	private @Nullable Subscription stalls;

	/** Starts to count spans, and adds the histogram to the registry's scrapes. */
	public PrometheusSpanHistogram(LoopMonitor monitor, PrometheusMeterRegistry registry) {
		this(monitor.reader(), registry);
		this.stalls = monitor.onStall(this.exemplars::add);
	}

	PrometheusSpanHistogram(MonitorReader reader, PrometheusMeterRegistry registry) {
		this.reader = reader;
		this.registry = registry;
		this.histograms = reader.openHistogram(SpanLimits.EXCLUSIVE);
		this.changes = this.reader.onChange(this::findLabels);
		findLabels();
		registry.getPrometheusRegistry().register(this.collector);
	}

	private synchronized void findLabels() {
		List<? extends GroupReader> groups = this.reader.groups();
		this.labels.keySet().retainAll(groups);
		this.exemplars.retain(groups);
		for (GroupReader group : groups) {
			if (group.isTimed()) {
				this.labels.computeIfAbsent(group, this::labelsOf);
			}
		}
	}

	// A collector bypasses common tags and filters, so a short-lived meter of the same
	// name shows what they would do.
	private Optional<Labels> labelsOf(GroupReader group) {
		Meter meter = Gauge.builder(SpanLimits.NAME, () -> 0).tag("group", group.name()).register(this.registry);
		if (meter instanceof NoopMeter) {
			return Optional.empty();
		}
		this.registry.remove(meter);
		NamingConvention naming = this.registry.config().namingConvention();
		Labels.Builder labels = Labels.builder();
		for (Tag tag : meter.getId().getConventionTags(naming)) {
			labels.label(tag.getKey(), tag.getValue());
		}
		return Optional.of(labels.build());
	}

	private MetricSnapshots collect() {
		// A filter that drops or rewrites the group's tag makes groups share a series.
		Map<Labels, List<GroupReader>> series = new HashMap<>();
		this.labels.forEach((group, labels) -> labels
			.ifPresent((key) -> series.computeIfAbsent(key, (absent) -> new ArrayList<>()).add(group)));
		HistogramSnapshot.Builder histogram = HistogramSnapshot.builder()
			.name("loopmonitor_span_duration_seconds")
			.help(SpanLimits.DESCRIPTION)
			.unit(Unit.SECONDS);
		series.forEach((labels, groups) -> histogram.dataPoint(dataPoint(labels, groups)));
		return series.isEmpty() ? MetricSnapshots.of() : MetricSnapshots.of(histogram.build());
	}

	private HistogramSnapshot.HistogramDataPointSnapshot dataPoint(Labels labels, List<GroupReader> readers) {
		List<List<Bucket>> groups = readers.stream().map(this.histograms::buckets).toList();
		ClassicHistogramBuckets.Builder buckets = ClassicHistogramBuckets.builder();
		List<Duration> limits = SpanLimits.INCLUSIVE;
		double sum = 0;
		for (int i = 0; i <= limits.size(); i++) {
			long count = 0;
			for (List<Bucket> group : groups) {
				count += group.get(i).count();
				sum += group.get(i).seconds();
			}
			buckets.bucket((i < limits.size()) ? limits.get(i).toNanos() / 1e9 : Double.POSITIVE_INFINITY, count);
		}
		return HistogramSnapshot.HistogramDataPointSnapshot.builder()
			.classicHistogramBuckets(buckets.build())
			.sum(sum)
			.exemplars(this.exemplars.of(readers))
			.labels(labels)
			.build();
	}

	/** Takes the histogram out of the registry. */
	@Override
	public void close() {
		this.registry.getPrometheusRegistry().unregister(this.collector);
		this.changes.close();
		if (this.stalls != null) {
			this.stalls.close();
		}
		this.histograms.close();
	}

}
