package dev.loopmonitor.loop.internal.registry;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

import dev.loopmonitor.loop.internal.recording.BucketTotals;
import dev.loopmonitor.loop.internal.recording.GroupHistogram;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.source.GroupKind;

/** An exact histogram for each timed group, present and future. Not for loop threads. */
public final class GroupHistograms implements MonitorReader.Histogram, GroupRegistry.Observer {

	private final Map<GroupReader, List<GroupHistogram>> histograms = new ConcurrentHashMap<>();

	private final GroupRegistry groups;

	private final List<Duration> limits;

	/** The totals of groups that have lost their names. */
	private BucketTotals evicted;

	/** Starts counting. The limits ascend. */
	public GroupHistograms(GroupRegistry groups, List<Duration> limits) {
		this.groups = groups;
		this.limits = limits;
		this.evicted = zero();
		groups.observe(this);
	}

	@Override
	public void attached(WatchedGroup group, RecorderGroup recorders) {
		long[] nanos = new long[this.limits.size()];
		Arrays.setAll(nanos, (i) -> this.limits.get(i).toNanos());
		this.histograms.computeIfAbsent(group, (key) -> new CopyOnWriteArrayList<>()).add(recorders.open(nanos));
	}

	@Override
	public synchronized void evicted(WatchedGroup group) {
		this.histograms.getOrDefault(group, List.of()).forEach(GroupHistogram::close);
		if (group.kind() == GroupKind.EVENT_LOOP) {
			this.evicted = this.evicted.plus(read(group));
		}
		this.histograms.remove(group);
	}

	/**
	 * Returns the totals of all event loops, past ones too, and puts those of each
	 * present group, of any kind, in a map.
	 */
	public synchronized BucketTotals readAll(Map<GroupReader, BucketTotals> byGroup) {
		BucketTotals all = this.evicted;
		for (GroupReader group : this.histograms.keySet()) {
			BucketTotals totals = read(group);
			byGroup.put(group, totals);
			all = (group.kind() == GroupKind.EVENT_LOOP) ? all.plus(totals) : all;
		}
		return all;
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
		this.groups.stopObserving(this);
		this.histograms.values().forEach((ofGroup) -> ofGroup.forEach(GroupHistogram::close));
	}

}
