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

	private final Map<String, Culprit> culprits = new HashMap<>();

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
			this.culprits.remove(Collections.min(this.culprits.values(), Comparator.comparing(Culprit::total)).id());
			this.health.dropped(Drop.CULPRITS, 1);
		}
		addTo(this.culprits, attributed);
	}

	private void addTo(Map<String, Culprit> culprits, AttributedStall attributed) {
		CulpritKey culprit = attributed.culprit();
		if (culprit != null) {
			Stall stall = attributed.stall();
			culprits.merge(culprit.id(),
					new Culprit(culprit.id(), culprit.frame(), culprit.cause(), 1, stall.duration(), stall.duration(),
							stall.start(), stall.start().plus(stall.duration()), this.muted.contains(culprit.id()),
							stall),
					StallHistory::merge);
		}
	}

	private static Culprit merge(Culprit a, Culprit b) {
		Comparator<Culprit> byWorst = Comparator.comparing((Culprit one) -> one.worst().cause() == a.cause())
			.thenComparing((one) -> one.worst().duration());
		Culprit worse = (byWorst.compare(b, a) > 0) ? b : a;
		return new Culprit(a.id(), worse.frame(), a.cause(), a.count() + b.count(), a.total().plus(b.total()),
				(b.max().compareTo(a.max()) > 0) ? b.max() : a.max(),
				b.firstSeen().isBefore(a.firstSeen()) ? b.firstSeen() : a.firstSeen(),
				b.lastSeen().isAfter(a.lastSeen()) ? b.lastSeen() : a.lastSeen(), a.muted(), worse.worst());
	}

	public synchronized Page read() {
		List<Stall> stalls = new ArrayList<>(this.closed);
		Map<String, Culprit> culprits = new HashMap<>(this.culprits);
		for (AttributedStall attributed : this.open.values()) {
			stalls.add(attributed.stall());
			addTo(culprits, attributed);
		}
		stalls.sort(Comparator.comparing(Stall::start).thenComparingLong(Stall::sequence).reversed());
		List<Culprit> ranked = new ArrayList<>(culprits.values());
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
