package dev.loopmonitor.loop.metrics;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.source.TraceIds;
import dev.loopmonitor.loop.stall.Stall;
import io.prometheus.metrics.model.snapshots.Exemplar;
import io.prometheus.metrics.model.snapshots.Exemplars;

/**
 * The latest traced stall in each bucket of each group's histogram. Not for event loops.
 */
final class StallExemplars {

	private final Map<String, Map<Integer, Exemplar>> groups = new ConcurrentHashMap<>();

	/** A trace that was not sampled would be a link to nothing. */
	void add(Stall stall) {
		TraceIds trace = stall.trace();
		if (trace != null && trace.sampled()) {
			int bucket = (int) SpanLimits.INCLUSIVE.stream()
				.filter((limit) -> limit.compareTo(stall.duration()) < 0)
				.count();
			this.groups.computeIfAbsent(stall.group(), (group) -> new ConcurrentHashMap<>())
				.put(bucket,
						Exemplar.builder()
							.value(stall.seconds())
							.traceId(trace.traceId())
							.spanId(trace.spanId())
							.timestampMillis(stall.start().plus(stall.duration()).toEpochMilli())
							.build());
		}
	}

	void retain(List<? extends GroupReader> present) {
		this.groups.keySet().retainAll(present.stream().map(GroupReader::name).toList());
	}

	Exemplars of(List<GroupReader> groups) {
		return Exemplars.of(groups.stream()
			.flatMap((group) -> this.groups.getOrDefault(group.name(), Map.of()).values().stream())
			.toList());
	}

}
