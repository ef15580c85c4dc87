package dev.loopmonitor.loop.internal.interval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.internal.group.GroupTallies;
import dev.loopmonitor.loop.internal.group.Groups;
import dev.loopmonitor.loop.internal.group.WatchedGroup;
import dev.loopmonitor.loop.internal.record.Totals;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;

/** Builds histogram reports as differences of totals that are never reset. */
public final class HistogramReporter implements Reporter<HistogramReport> {

	private final Map<WatchedGroup, Totals> reported = new HashMap<>();

	private final Groups groups;

	private final HistogramOptions options;

	private final Time time;

	private final GroupTallies tallies;

	private Period period;

	public HistogramReporter(Groups groups, HistogramOptions options, Time time) {
		this.groups = groups;
		this.options = options;
		this.time = time;
		this.period = Period.start(time);
		this.tallies = new GroupTallies(groups, options.buckets());
	}

	@Override
	public synchronized HistogramReport next() {
		this.period = this.period.next(this.time);
		List<HistogramReport.Group> parts = new ArrayList<>();
		Totals allTime = this.tallies.zero();
		Totals allFresh = allTime;
		for (WatchedGroup group : this.groups.all()) {
			if (group.isTimed()) {
				Totals total = this.tallies.read(group);
				Totals before = this.reported.put(group, total);
				Totals fresh = (before != null) ? total.minus(before) : total;
				parts.add(new HistogramReport.Group(group.name(), group.liveSlots().size(), buckets(total, fresh)));
				allTime = allTime.plus(total);
				allFresh = allFresh.plus(fresh);
			}
		}
		return new HistogramReport(this.period.from(), this.period.to(), buckets(allTime, allFresh), parts);
	}

	private List<Bucket> buckets(Totals total, Totals fresh) {
		return this.period.buckets(this.options.buckets(), shaped(this.options.cumulative() ? total : fresh),
				shaped(fresh), this.options.interval().toNanos() / 1e9);
	}

	private Totals shaped(Totals totals) {
		return this.options.stacked() ? totals.stacked() : totals;
	}

	@Override
	public void close() {
		this.tallies.close();
	}

}
