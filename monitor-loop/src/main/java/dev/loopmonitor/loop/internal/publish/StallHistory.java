package dev.loopmonitor.loop.internal.publish;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.Stall;

/**
 * The latest stalls and the worst culprits. The watchdog writes; not for loop threads.
 */
public final class StallHistory {

	public static final int MAX_STALLS = 100;

	public static final int MAX_CULPRITS = 100;

	private final Deque<Stall> closed = new ArrayDeque<>();

	private final Map<Long, AttributedStall> open = new HashMap<>();

	private final Map<String, CulpritRecord> culprits = new HashMap<>();

	private final Set<String> muted;

	private final SelfHealth health;

	public StallHistory(Set<String> muted, SelfHealth health) {
		this.muted = muted;
		this.health = health;
	}

	/** Notes the latest state of an open stall. Returns true if the stall is new. */
	public synchronized boolean open(AttributedStall attributed) {
		return this.open.put(attributed.stall().sequence(), attributed) == null;
	}

	public synchronized void withdraw(Stall stall) {
		this.open.remove(stall.sequence());
	}

	public synchronized void close(AttributedStall attributed) {
		withdraw(attributed.stall());
		if (this.closed.size() == MAX_STALLS) {
			this.closed.removeLast();
		}
		this.closed.addFirst(attributed.stall());
		CulpritKey culprit = attributed.culprit();
		if (culprit != null && this.culprits.size() == MAX_CULPRITS && !this.culprits.containsKey(culprit.id())) {
			this.culprits.remove(
					Collections.min(this.culprits.values(), Comparator.comparingLong(CulpritRecord::totalNanos)).id());
			this.health.dropped(Drop.CULPRITS, 1);
		}
		if (culprit != null) {
			this.culprits.computeIfAbsent(culprit.id(), (id) -> new CulpritRecord(culprit, attributed.stall()))
				.add(culprit, attributed.stall());
		}
	}

	synchronized void addEstimate(CulpritKey culprit, double count, long nanos) {
		CulpritRecord known = this.culprits.get(culprit.id());
		if (known != null) {
			known.addEstimate(count, nanos);
		}
	}

	/** Returns the open stalls, oldest first. */
	synchronized List<Stall> openStalls() {
		return this.open.values()
			.stream()
			.map(AttributedStall::stall)
			.filter(Stall::open)
			.sorted(Comparator.comparingLong(Stall::sequence))
			.toList();
	}

	public synchronized Page read() {
		List<Stall> stalls = new ArrayList<>(this.closed);
		Map<String, CulpritRecord> culprits = new HashMap<>(this.culprits);
		for (AttributedStall attributed : this.open.values()) {
			stalls.add(attributed.stall());
			CulpritKey culprit = attributed.culprit();
			if (culprit != null) {
				// An open stall may yet change its culprit, so it counts in a copy.
				culprits
					.compute(culprit.id(),
							(id, known) -> (known != null) ? known.copy()
									: new CulpritRecord(culprit, attributed.stall()))
					.add(culprit, attributed.stall());
			}
		}
		stalls.sort(Comparator.comparing(Stall::start).thenComparingLong(Stall::sequence).reversed());
		List<Culprit> ranked = new ArrayList<>();
		culprits.forEach((id, culprit) -> ranked.add(culprit.toCulprit(this.muted.contains(id))));
		ranked.sort(Comparator.comparing(Culprit::total).reversed().thenComparing(Culprit::id));
		return new Page(List.copyOf(stalls), List.copyOf(ranked));
	}

	/**
	 * The history at one moment.
	 *
	 * @param stalls newest first
	 * @param culprits by time lost, largest first
	 */
	public record Page(List<Stall> stalls, List<Culprit> culprits) {
	}

}
