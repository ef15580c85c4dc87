package dev.loopmonitor.loop.metrics;

import java.util.BitSet;
import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.Bucket;
import org.jspecify.annotations.Nullable;

/**
 * Lets the counters of one group's buckets share a reading. A registry asks each counter
 * once in a scrape, so a counter that asks again gets a new one. Without this a scrape
 * would sum all loops once for every counter.
 */
final class SharedBuckets {

	private static final long MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

	private final BitSet asked = new BitSet();

	private final MonitorReader.Histogram histogram;

	private final GroupReader group;

	private @Nullable List<Bucket> totals;

	private long readAt;

	SharedBuckets(MonitorReader.Histogram histogram, GroupReader group) {
		this.histogram = histogram;
		this.group = group;
	}

	long count(int bucket) {
		return read(2 * bucket).get(bucket).count();
	}

	double seconds(int bucket) {
		return read(2 * bucket + 1).get(bucket).seconds();
	}

	private synchronized List<Bucket> read(int counter) {
		long now = System.nanoTime();
		if (this.totals == null || this.asked.get(counter) || now - this.readAt > MAX_AGE_NANOS) {
			this.totals = this.histogram.buckets(this.group);
			this.readAt = now;
			this.asked.clear();
		}
		this.asked.set(counter);
		return this.totals;
	}

}
