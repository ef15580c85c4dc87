package dev.loopmonitor.loop.internal.recording;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * The recorders of the loops that share a name. Loops come and go, and several monitors
 * may read one group, each with its own limits and threshold.
 * <p>
 * Its lock orders readers and the creation of loops. A running loop never takes it.
 */
public final class RecorderGroup {

	private final String name;

	private final LongSupplier ticker;

	private final Map<SpanRecorder, List<SingleWriterBuckets>> tables = new LinkedHashMap<>();

	private final Set<GroupHistogram> histograms = new HashSet<>();

	private final List<Consumer<SpanRecorder>> observers = new ArrayList<>();

	/** Those of earlier layouts, which a loop may still write to. */
	private final Set<Ledger> oldLedgers = new HashSet<>();

	private Ledger ledger = new Ledger(new BucketLayout(0, List.of()));

	public RecorderGroup(String name, LongSupplier ticker) {
		this.name = name;
		this.ticker = ticker;
	}

	public String name() {
		return this.name;
	}

	/** Creates the recorder for a new loop. */
	public synchronized SpanRecorder newRecorder(String loopName, String transport) {
		post();
		SingleWriterBuckets table = new SingleWriterBuckets(this.ledger);
		SpanRecorder recorder = new SpanRecorder(loopName, transport, this.ticker, table);
		this.tables.put(recorder, new ArrayList<>(List.of(table)));
		this.observers.forEach((observer) -> observer.accept(recorder));
		return recorder;
	}

	/** Shows the observer every recorder, present and future, with the lock held. */
	public synchronized void observe(Consumer<SpanRecorder> observer) {
		post();
		this.observers.add(observer);
		this.tables.keySet().forEach(observer);
	}

	public synchronized void stopObserving(Consumer<SpanRecorder> observer) {
		this.observers.remove(observer);
	}

	/** Opens a tally with these ascending limits. */
	public synchronized GroupHistogram open(long[] limitsNanos) {
		GroupHistogram histogram = new GroupHistogram(this, limitsNanos, this.ledger.layout().generation() + 1);
		this.histograms.add(histogram);
		changeLayout();
		return histogram;
	}

	synchronized void close(GroupHistogram histogram) {
		post();
		if (this.histograms.remove(histogram)) {
			addLedgers(histogram, histogram.retained());
			changeLayout();
		}
	}

	synchronized BucketTotals read(GroupHistogram histogram) {
		post();
		BucketTotals totals = histogram.retained().copy();
		if (this.histograms.contains(histogram)) {
			addLedgers(histogram, totals);
		}
		return totals;
	}

	private void addLedgers(GroupHistogram histogram, BucketTotals totals) {
		this.ledger.addTo(histogram, totals);
		for (Ledger old : this.oldLedgers) {
			old.addTo(histogram, totals);
		}
	}

	// A loop takes its new table when its next span ends. Until then the old one stays.
	private void changeLayout() {
		Ledger next = new Ledger(new BucketLayout(this.ledger.layout().generation() + 1, this.histograms));
		this.oldLedgers.add(this.ledger);
		this.ledger = next;
		this.tables.forEach((recorder, ofLoop) -> {
			SingleWriterBuckets table = new SingleWriterBuckets(this.ledger);
			ofLoop.remove(recorder.offer(table));
			ofLoop.add(table);
		});
		post();
		closeOldLedgers();
	}

	/** Brings the ledgers up to date, and lets go of the tables that are finished. */
	private void post() {
		boolean anyFinished = false;
		for (Iterator<Map.Entry<SpanRecorder, List<SingleWriterBuckets>>> loops = this.tables.entrySet().iterator(); loops
			.hasNext();) {
			Map.Entry<SpanRecorder, List<SingleWriterBuckets>> loop = loops.next();
			boolean retired = loop.getKey().isRetired();
			List<SingleWriterBuckets> ofLoop = loop.getValue();
			while (!ofLoop.isEmpty() && (retired || ofLoop.get(0).isSealed())) {
				ofLoop.remove(0).post();
				anyFinished = true;
			}
			for (SingleWriterBuckets table : ofLoop) {
				table.post();
			}
			if (retired) {
				loops.remove();
			}
		}
		if (anyFinished) {
			closeOldLedgers();
		}
	}

	/** Moves the ledgers that have no table left into the tallies. */
	private void closeOldLedgers() {
		Set<Ledger> finished = new HashSet<>(this.oldLedgers);
		for (List<SingleWriterBuckets> ofLoop : this.tables.values()) {
			for (SingleWriterBuckets table : ofLoop) {
				finished.remove(table.ledger());
			}
		}
		// A full heap must not strike between the two halves of a move.
		GroupHistogram[] histograms = this.histograms.toArray(new GroupHistogram[0]);
		for (Ledger old : finished) {
			this.oldLedgers.remove(old);
			for (GroupHistogram histogram : histograms) {
				old.addTo(histogram, histogram.retained());
			}
		}
	}

}
