package dev.loopmonitor.loop.metrics;

import java.util.BitSet;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.registry.GroupHistograms;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.recording.BucketTotals;
import org.jspecify.annotations.Nullable;

/**
 * Lets the counters of one group's buckets share a reading. A registry asks each counter
 * once in a scrape, so a counter that asks again gets a new one. Without this a scrape
 * would sum all loops once for every counter.
 */
final class RecentTotals {

	private static final long MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

	private final BitSet asked = new BitSet();

	private final GroupHistograms histograms;

	private final WatchedGroup group;

	private @Nullable BucketTotals totals;

	private long readAt;

	RecentTotals(GroupHistograms histograms, WatchedGroup group) {
		this.histograms = histograms;
		this.group = group;
	}

	long count(int bucket) {
		return read(2 * bucket).count(bucket);
	}

	double seconds(int bucket) {
		return read(2 * bucket + 1).seconds(bucket);
	}

	private synchronized BucketTotals read(int counter) {
		long now = System.nanoTime();
		if (this.totals == null || this.asked.get(counter) || now - this.readAt > MAX_AGE_NANOS) {
			this.totals = this.histograms.read(this.group);
			this.readAt = now;
			this.asked.clear();
		}
		this.asked.set(counter);
		return this.totals;
	}

}
