package dev.loopmonitor.loop.internal.recording;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.source.SpanSource;
import org.jspecify.annotations.Nullable;

/**
 * The recorders of the loops that share a name. Loops come and go, and several monitors
 * may read one group, each with its own limits and threshold.
 * <p>
 * Its lock orders readers and the creation of loops. A running loop never takes it.
 */
public final class RecorderGroup implements SpanSource {

	private final String name;

	private final GroupKind kind;

	private final LongSupplier ticker;

	/** Each loop's buckets, oldest first. It has several while the layout changes. */
	private final Map<SpanRecorder, List<SingleWriterBuckets>> buckets = new LinkedHashMap<>();

	private final List<GroupHistogram> histograms = new ArrayList<>();

	private final List<Consumer<SpanRecorder>> observers = new ArrayList<>();

	private BucketLayout layout = new BucketLayout(0, List.of());

	public RecorderGroup(String name, LongSupplier ticker) {
		this(name, GroupKind.EVENT_LOOP, ticker);
	}

	public RecorderGroup(String name, GroupKind kind, LongSupplier ticker) {
		this.kind = kind;
		this.name = name;
		this.ticker = ticker;
	}

	public GroupKind kind() {
		return this.kind;
	}

	public String name() {
		return this.name;
	}

	@Override
	public synchronized SpanRecorder newWriter(String loopName, @Nullable String transport) {
		retainFinished();
		SingleWriterBuckets first = new SingleWriterBuckets(this.layout);
		SpanRecorder recorder = new SpanRecorder(loopName, transport, this.ticker, first);
		this.buckets.put(recorder, new ArrayList<>(List.of(first)));
		this.observers.forEach((observer) -> observer.accept(recorder));
		return recorder;
	}

	/** Shows the observer every recorder, present and future, with the lock held. */
	public synchronized void observe(Consumer<SpanRecorder> observer) {
		retainFinished();
		this.observers.add(observer);
		this.buckets.keySet().forEach(observer);
	}

	public synchronized void stopObserving(Consumer<SpanRecorder> observer) {
		this.observers.remove(observer);
	}

	/** Opens a histogram with these ascending limits. */
	public synchronized GroupHistogram open(long[] limitsNanos) {
		GroupHistogram histogram = new GroupHistogram(this, limitsNanos, this.layout.generation() + 1);
		this.histograms.add(histogram);
		changeLayout();
		return histogram;
	}

	synchronized void close(GroupHistogram histogram) {
		if (this.histograms.remove(histogram)) {
			addLive(histogram, histogram.retained());
			changeLayout();
		}
	}

	synchronized BucketTotals read(GroupHistogram histogram) {
		retainFinished();
		BucketTotals totals = histogram.retained().copy();
		if (this.histograms.contains(histogram)) {
			addLive(histogram, totals);
		}
		return totals;
	}

	private void addLive(GroupHistogram histogram, BucketTotals totals) {
		this.buckets.values().forEach((ofLoop) -> ofLoop.forEach((live) -> live.addTo(histogram, totals)));
	}

	// A loop takes its new buckets when its next span ends. Until then the old ones stay.
	private void changeLayout() {
		this.layout = new BucketLayout(this.layout.generation() + 1, this.histograms);
		this.buckets.forEach((recorder, ofLoop) -> {
			SingleWriterBuckets next = new SingleWriterBuckets(this.layout);
			ofLoop.remove(recorder.offer(next));
			ofLoop.add(next);
		});
		retainFinished();
	}

	/** Moves the buckets that no loop writes any more into the histograms. */
	private void retainFinished() {
		this.buckets.entrySet().removeIf((loop) -> {
			boolean retired = loop.getKey().isRetired();
			List<SingleWriterBuckets> ofLoop = loop.getValue();
			while (!ofLoop.isEmpty() && (retired || ofLoop.get(0).isSealed())) {
				SingleWriterBuckets finished = ofLoop.remove(0);
				// An iterator would allocate, and a full heap must not interrupt the
				// move.
				for (int i = 0; i < this.histograms.size(); i++) {
					finished.addTo(this.histograms.get(i), this.histograms.get(i).retained());
				}
			}
			return retired;
		});
	}

}
