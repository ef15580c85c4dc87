package dev.loopmonitor.loop.internal.group;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;

import dev.loopmonitor.loop.internal.record.RecorderGroup;
import dev.loopmonitor.loop.internal.record.Tally;
import dev.loopmonitor.loop.internal.record.Totals;

/** An exact histogram for each timed group, present and future. Not for loop threads. */
public final class GroupTallies {

	private final Map<WatchedGroup, List<Tally>> tallies = new ConcurrentHashMap<>();

	private final BiConsumer<WatchedGroup, RecorderGroup> observer = this::open;

	private final Groups groups;

	private final List<Duration> limits;

	/** Starts counting. The limits ascend. */
	public GroupTallies(Groups groups, List<Duration> limits) {
		this.groups = groups;
		this.limits = limits;
		groups.observe(this.observer);
	}

	private void open(WatchedGroup group, RecorderGroup recorders) {
		long[] nanos = new long[this.limits.size()];
		Arrays.setAll(nanos, (i) -> this.limits.get(i).toNanos());
		this.tallies.computeIfAbsent(group, (key) -> new CopyOnWriteArrayList<>()).add(recorders.open(nanos));
	}

	public List<Duration> limits() {
		return this.limits;
	}

	public Totals zero() {
		return new Totals(this.limits.size() + 1);
	}

	public Totals read(WatchedGroup group) {
		Totals totals = zero();
		for (Tally tally : this.tallies.getOrDefault(group, List.of())) {
			totals = totals.plus(tally.read());
		}
		return totals;
	}

	/** Stops counting, and leaves nothing in the loops. The totals can still be read. */
	public void close() {
		this.groups.stopObserving(this.observer);
		this.tallies.values().forEach((ofGroup) -> ofGroup.forEach(Tally::close));
	}

}
