package dev.loopmonitor.loop.internal.registry;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

import dev.loopmonitor.loop.internal.recording.BucketTotals;
import dev.loopmonitor.loop.internal.recording.GroupHistogram;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.Bucket;

/** An exact histogram for each timed group, present and future. Not for loop threads. */
public final class GroupHistograms implements MonitorReader.Histogram {

	private final Map<GroupReader, List<GroupHistogram>> histograms = new ConcurrentHashMap<>();

	private final BiConsumer<WatchedGroup, RecorderGroup> observer = this::open;

	private final GroupRegistry groups;

	private final List<Duration> limits;

	/** Starts counting. The limits ascend. */
	public GroupHistograms(GroupRegistry groups, List<Duration> limits) {
		this.groups = groups;
		this.limits = limits;
		groups.observe(this.observer);
	}

	private void open(WatchedGroup group, RecorderGroup recorders) {
		long[] nanos = new long[this.limits.size()];
		Arrays.setAll(nanos, (i) -> this.limits.get(i).toNanos());
		this.histograms.computeIfAbsent(group, (key) -> new CopyOnWriteArrayList<>()).add(recorders.open(nanos));
	}

	@Override
	public List<Duration> limits() {
		return this.limits;
	}

	public BucketTotals zero() {
		return new BucketTotals(this.limits.size() + 1);
	}

	public BucketTotals read(GroupReader group) {
		BucketTotals totals = zero();
		for (GroupHistogram histogram : this.histograms.getOrDefault(group, List.of())) {
			totals = totals.plus(histogram.read());
		}
		return totals;
	}

	@Override
	public List<Bucket> buckets(GroupReader group) {
		BucketTotals totals = read(group);
		return IntStream.range(0, totals.buckets())
			.mapToObj((i) -> new Bucket((i < this.limits.size()) ? this.limits.get(i) : null, totals.count(i),
					totals.seconds(i), 0, 0))
			.toList();
	}

	/** Stops counting, and leaves nothing in the loops. The totals can still be read. */
	@Override
	public void close() {
		this.groups.stopObserving(this.observer);
		this.histograms.values().forEach((ofGroup) -> ofGroup.forEach(GroupHistogram::close));
	}

}
