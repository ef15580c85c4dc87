package dev.loopmonitor.loop.internal.interval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.recording.BucketTotals;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.internal.recording.SpanQueue;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.registry.GroupHistograms;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.report.SpanOptions;
import dev.loopmonitor.loop.report.SpanReport;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.source.GroupKind;

/** Builds reports of raw spans, from a queue on every timed event loop. */
public final class SpanReporter implements Reporter<SpanReport>, GroupRegistry.Observer {

	private final Queue<Queued> queues = new ConcurrentLinkedQueue<>();

	private final Map<WatchedGroup, List<Subscription>> observers = new ConcurrentHashMap<>();

	private final GroupRegistry groups;

	private final SpanOptions options;

	private final Time time;

	private final SelfHealth health;

	/** Sums the dropped spans too. */
	private final GroupHistograms allSpans;

	private BucketTotals reported;

	private Period period;

	public SpanReporter(GroupRegistry groups, SpanOptions options, Time time, SelfHealth health) {
		this.groups = groups;
		this.options = options;
		this.time = time;
		this.health = health;
		this.period = Period.start(time);
		this.allSpans = new GroupHistograms(groups, List.of());
		this.reported = this.allSpans.zero();
		groups.observe(this);
	}

	@Override
	public void attached(WatchedGroup group, RecorderGroup recorders) {
		if (group.kind() != GroupKind.EVENT_LOOP) {
			return;
		}
		Consumer<SpanRecorder> observer = (recorder) -> this.queues
			.add(new Queued(group.name(), recorder, recorder.queueSpans(this.options.maxSpansPerLoop())));
		this.observers.computeIfAbsent(group, (key) -> new CopyOnWriteArrayList<>())
			.add(() -> recorders.stopObserving(observer));
		recorders.observe(observer);
	}

	@Override
	public void evicted(WatchedGroup group) {
		this.observers.getOrDefault(group, List.of()).forEach(Subscription::close);
		this.observers.remove(group);
	}

	@Override
	public synchronized SpanReport next() {
		this.period = this.period.next(this.time);
		long periodNanos = Math.round(this.period.seconds() * 1e9);
		List<SpanReport.Span> spans = new ArrayList<>();
		long dropped = 0;
		for (Iterator<Queued> queues = this.queues.iterator(); queues.hasNext();) {
			Queued queued = queues.next();
			boolean last = queued.recorder.isRetired();
			dropped += queued.drainTo(spans, periodNanos);
			if (last) {
				queues.remove();
			}
		}
		spans.sort(Comparator.comparingLong((span) -> span.offsetNanos() + span.nanos()));
		this.health.dropped(Drop.SPANS, dropped);
		double seconds = freshSeconds();
		return new SpanReport(this.period.from(), this.period.to(), spans, dropped, this.period.utilisation(seconds),
				seconds / (this.options.interval().toNanos() / 1e9));
	}

	private double freshSeconds() {
		BucketTotals total = this.allSpans.readAll(new HashMap<>());
		double seconds = total.minus(this.reported).seconds(0);
		this.reported = total;
		return seconds;
	}

	@Override
	public void close() {
		this.groups.stopObserving(this);
		this.observers.keySet().forEach(this::evicted);
		this.queues.forEach((queued) -> queued.recorder.remove(queued.queue));
		this.queues.clear();
		this.allSpans.close();
	}

	private static final class Queued {

		private final String group;

		private final SpanRecorder recorder;

		private final SpanQueue queue;

		private long dropped;

		Queued(String group, SpanRecorder recorder, SpanQueue queue) {
			this.group = group;
			this.recorder = recorder;
			this.queue = queue;
		}

		/** Returns how many spans were dropped since the last call. */
		long drainTo(List<SpanReport.Span> spans, long periodNanos) {
			// Shared loops need not run on this monitor's ticker.
			long from = this.recorder.ticker().getAsLong() - periodNanos;
			this.queue.drain((start, nanos) -> spans
				.add(new SpanReport.Span(this.group, this.recorder.name(), start - from, nanos)));
			long before = this.dropped;
			this.dropped = this.queue.dropped();
			return this.dropped - before;
		}

	}

}
