package dev.loopmonitor.loop.internal.interval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.internal.recording.BucketTotals;
import dev.loopmonitor.loop.internal.registry.GroupHistograms;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.source.GroupKind;

/** Builds histogram reports as differences of totals that are never reset. */
public final class HistogramReporter implements Reporter<HistogramReport> {

	private final GroupRegistry groups;

	private final HistogramOptions options;

	private final Time time;

	private final GroupHistograms histograms;

	private Map<GroupReader, BucketTotals> reported = Map.of();

	private BucketTotals allReported;

	private Period period;

	public HistogramReporter(GroupRegistry groups, HistogramOptions options, Time time) {
		this.groups = groups;
		this.options = options;
		this.time = time;
		this.period = Period.start(time);
		this.histograms = new GroupHistograms(groups, options.buckets());
		this.allReported = this.histograms.zero();
	}

	@Override
	public synchronized HistogramReport next() {
		this.period = this.period.next(this.time);
		List<HistogramReport.Group> parts = new ArrayList<>();
		List<HistogramReport.Group> schedulers = new ArrayList<>();
		Map<GroupReader, BucketTotals> totals = new HashMap<>();
		BucketTotals allTime = this.histograms.readAll(totals);
		BucketTotals allFresh = allTime.minus(this.allReported);
		for (WatchedGroup group : this.groups.all()) {
			BucketTotals total = totals.get(group);
			if (total != null) {
				BucketTotals fresh = total.minus(this.reported.getOrDefault(group, this.histograms.zero()));
				((group.kind() == GroupKind.SCHEDULER) ? schedulers : parts)
					.add(new HistogramReport.Group(group.name(), group.liveSlots().size(), buckets(total, fresh)));
			}
		}
		this.reported = totals;
		this.allReported = allTime;
		return new HistogramReport(this.period.from(), this.period.to(), buckets(allTime, allFresh), parts, schedulers);
	}

	private List<Bucket> buckets(BucketTotals total, BucketTotals fresh) {
		return this.period.buckets(this.options.buckets(), shaped(this.options.cumulative() ? total : fresh),
				shaped(fresh), this.options.interval().toNanos() / 1e9);
	}

	private BucketTotals shaped(BucketTotals totals) {
		return this.options.stacked() ? totals.stacked() : totals;
	}

	@Override
	public void close() {
		this.histograms.close();
	}

}
