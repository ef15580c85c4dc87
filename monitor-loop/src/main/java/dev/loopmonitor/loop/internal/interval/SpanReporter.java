package dev.loopmonitor.loop.internal.interval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

import dev.loopmonitor.loop.internal.group.GroupTallies;
import dev.loopmonitor.loop.internal.group.Groups;
import dev.loopmonitor.loop.internal.group.WatchedGroup;
import dev.loopmonitor.loop.internal.record.RecorderGroup;
import dev.loopmonitor.loop.internal.record.SpanRecorder;
import dev.loopmonitor.loop.internal.record.SpanTap;
import dev.loopmonitor.loop.internal.record.Totals;
import dev.loopmonitor.loop.internal.tell.Drop;
import dev.loopmonitor.loop.internal.tell.SelfHealth;
import dev.loopmonitor.loop.report.SpanOptions;
import dev.loopmonitor.loop.report.SpanReport;

/** Builds reports of raw spans, from a tap on every timed loop. */
public final class SpanReporter implements Reporter<SpanReport> {

	private final Queue<Tapped> taps = new ConcurrentLinkedQueue<>();

	private final Map<RecorderGroup, Consumer<SpanRecorder>> observers = new ConcurrentHashMap<>();

	private final BiConsumer<WatchedGroup, RecorderGroup> observer = this::tap;

	private final Groups groups;

	private final SpanOptions options;

	private final Time time;

	private final SelfHealth health;

	/** Sums the dropped spans too. */
	private final GroupTallies allSpans;

	private Totals reported;

	private Period period;

	public SpanReporter(Groups groups, SpanOptions options, Time time, SelfHealth health) {
		this.groups = groups;
		this.options = options;
		this.time = time;
		this.health = health;
		this.period = Period.start(time);
		this.allSpans = new GroupTallies(groups, List.of());
		this.reported = this.allSpans.zero();
		groups.observe(this.observer);
	}

	private void tap(WatchedGroup group, RecorderGroup recorders) {
		Consumer<SpanRecorder> tapper = (recorder) -> this.taps
			.add(new Tapped(group.name(), recorder, recorder.tapSpans(this.options.maxSpansPerLoop())));
		this.observers.put(recorders, tapper);
		recorders.observe(tapper);
	}

	@Override
	public synchronized SpanReport next() {
		this.period = this.period.next(this.time);
		long periodNanos = Math.round(this.period.seconds() * 1e9);
		List<SpanReport.Span> spans = new ArrayList<>();
		long dropped = 0;
		for (Iterator<Tapped> taps = this.taps.iterator(); taps.hasNext();) {
			Tapped tapped = taps.next();
			boolean last = tapped.recorder.isRetired();
			dropped += tapped.drainTo(spans, periodNanos);
			if (last) {
				taps.remove();
			}
		}
		spans.sort(Comparator.comparingLong((span) -> span.offsetNanos() + span.nanos()));
		this.health.dropped(Drop.SPANS, dropped);
		double seconds = freshSeconds();
		return new SpanReport(this.period.from(), this.period.to(), spans, dropped, this.period.utilisation(seconds),
				seconds / (this.options.interval().toNanos() / 1e9));
	}

	private double freshSeconds() {
		Totals total = this.allSpans.zero();
		for (WatchedGroup group : this.groups.all()) {
			total = total.plus(this.allSpans.read(group));
		}
		double seconds = total.minus(this.reported).seconds(0);
		this.reported = total;
		return seconds;
	}

	@Override
	public void close() {
		this.groups.stopObserving(this.observer);
		this.observers.forEach(RecorderGroup::stopObserving);
		this.taps.forEach((tapped) -> tapped.recorder.remove(tapped.tap));
		this.taps.clear();
		this.allSpans.close();
	}

	private static final class Tapped {

		private final String group;

		private final SpanRecorder recorder;

		private final SpanTap tap;

		private long dropped;

		Tapped(String group, SpanRecorder recorder, SpanTap tap) {
			this.group = group;
			this.recorder = recorder;
			this.tap = tap;
		}

		/** Returns how many spans were dropped since the last call. */
		long drainTo(List<SpanReport.Span> spans, long periodNanos) {
			// Shared loops need not run on this monitor's ticker.
			long from = this.recorder.ticker().getAsLong() - periodNanos;
			this.tap.drain((start, nanos) -> spans
				.add(new SpanReport.Span(this.group, this.recorder.name(), start - from, nanos)));
			long before = this.dropped;
			this.dropped = this.tap.dropped();
			return this.dropped - before;
		}

	}

}
