package dev.loopmonitor.loop.internal.record;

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

	private final Map<SpanRecorder, List<Table>> tables = new LinkedHashMap<>();

	private final Set<Tally> tallies = new HashSet<>();

	private final List<Consumer<SpanRecorder>> observers = new ArrayList<>();

	/** Those of earlier layouts, which a loop may still write to. */
	private final Set<Ledger> oldLedgers = new HashSet<>();

	private Ledger ledger = new Ledger(new Layout(0, List.of()));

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
		Table table = new Table(this.ledger);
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
	public synchronized Tally open(long[] limitsNanos) {
		Tally tally = new Tally(this, limitsNanos, this.ledger.layout().generation() + 1);
		this.tallies.add(tally);
		changeLayout();
		return tally;
	}

	synchronized void close(Tally tally) {
		post();
		if (this.tallies.remove(tally)) {
			addLedgers(tally, tally.retained());
			changeLayout();
		}
	}

	synchronized Totals read(Tally tally) {
		post();
		Totals totals = tally.retained().copy();
		if (this.tallies.contains(tally)) {
			addLedgers(tally, totals);
		}
		return totals;
	}

	private void addLedgers(Tally tally, Totals totals) {
		this.ledger.addTo(tally, totals);
		for (Ledger old : this.oldLedgers) {
			old.addTo(tally, totals);
		}
	}

	// A loop takes its new table when its next span ends. Until then the old one stays.
	private void changeLayout() {
		Ledger next = new Ledger(new Layout(this.ledger.layout().generation() + 1, this.tallies));
		this.oldLedgers.add(this.ledger);
		this.ledger = next;
		this.tables.forEach((recorder, ofLoop) -> {
			Table table = new Table(this.ledger);
			ofLoop.remove(recorder.offer(table));
			ofLoop.add(table);
		});
		post();
		closeOldLedgers();
	}

	/** Brings the ledgers up to date, and lets go of the tables that are finished. */
	private void post() {
		boolean anyFinished = false;
		for (Iterator<Map.Entry<SpanRecorder, List<Table>>> loops = this.tables.entrySet().iterator(); loops
			.hasNext();) {
			Map.Entry<SpanRecorder, List<Table>> loop = loops.next();
			boolean retired = loop.getKey().isRetired();
			List<Table> ofLoop = loop.getValue();
			while (!ofLoop.isEmpty() && (retired || ofLoop.get(0).isSealed())) {
				ofLoop.remove(0).post();
				anyFinished = true;
			}
			for (Table table : ofLoop) {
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
		for (List<Table> ofLoop : this.tables.values()) {
			for (Table table : ofLoop) {
				finished.remove(table.ledger());
			}
		}
		// A full heap must not strike between the two halves of a move.
		Tally[] tallies = this.tallies.toArray(new Tally[0]);
		for (Ledger old : finished) {
			this.oldLedgers.remove(old);
			for (Tally tally : tallies) {
				old.addTo(tally, tally.retained());
			}
		}
	}

}
