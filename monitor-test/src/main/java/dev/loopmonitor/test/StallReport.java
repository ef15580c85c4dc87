package dev.loopmonitor.test;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.TimeBreakdown;
import org.jspecify.annotations.Nullable;

/** Keeps the stalls of one test, and writes them for people to read. Not thread-safe. */
final class StallReport {

	/** How many stalls are kept of those that fail the test, and of the others. */
	private static final int MAX_KEPT = 1000;

	private static final int MAX_LISTED = 10;

	private final Map<Long, Stall> forbidden = new TreeMap<>();

	private final Map<Long, Stall> excused = new TreeMap<>();

	private final StallRule rule;

	private int notKept;

	StallReport(StallRule rule) {
		this.rule = rule;
	}

	void add(Stall stall) {
		Map<Long, Stall> kept = (this.rule.excuse(stall) == null) ? this.forbidden : this.excused;
		if (kept.size() < MAX_KEPT) {
			kept.put(stall.sequence(), stall);
		}
		else {
			this.notKept++;
		}
	}

	/**
	 * Adds a stall unless it has been added, or may be among those that were not kept.
	 */
	void addIfNew(Stall stall) {
		boolean known = this.forbidden.containsKey(stall.sequence()) || this.excused.containsKey(stall.sequence());
		if (!known && (stall.open() || this.notKept == 0)) {
			add(stall);
		}
	}

	boolean isEmpty() {
		return this.forbidden.isEmpty() && this.excused.isEmpty();
	}

	/** Returns the report on the stalls that fail the test, or null if there are none. */
	@Nullable String failure() {
		if (this.forbidden.isEmpty()) {
			return null;
		}
		Map<String, List<Stall>> byCulprit = new LinkedHashMap<>();
		for (Stall stall : longestFirst(this.forbidden.values())) {
			byCulprit.computeIfAbsent(stall.culprit() + " " + stall.cause(), (key) -> new ArrayList<>()).add(stall);
		}
		// Build tools show the first line alone, so it names the worst culprit.
		List<String> parts = new ArrayList<>();
		byCulprit.values().stream().limit(MAX_LISTED).forEach((stalls) -> parts.add(describe(stalls)));
		if (byCulprit.size() > MAX_LISTED) {
			parts.add("There are " + (byCulprit.size() - MAX_LISTED) + " more culprits.");
		}
		parts.add("The threshold is " + this.rule.threshold().toMillis()
				+ " ms. To accept a stall, allow its culprit's id or its Class#method.");
		return String.join("\n\n", parts);
	}

	private static String describe(List<Stall> stalls) {
		Stall longest = stalls.get(0);
		TimeBreakdown time = longest.breakdown();
		return longest.report()
				+ (time.classLoading().isZero() ? ""
						: "\n  Excused: " + StallRule.loading(time) + ". The rest is too long by itself.")
				+ ((stalls.size() > 1) ? "\n  This is the longest of " + stalls.size() + " such stalls." : "");
	}

	/** Returns a line for each stall that does not fail the test, longest first. */
	List<String> excused() {
		List<String> notes = new ArrayList<>();
		for (Stall stall : longestFirst(this.excused.values()).stream().limit(MAX_LISTED).toList()) {
			notes.add(stall.summary() + ": " + this.rule.excuse(stall));
		}
		int more = this.excused.size() - notes.size() + this.notKept;
		if (more > 0) {
			notes.add(more + " more stalls are not listed");
		}
		return notes;
	}

	private static List<Stall> longestFirst(Collection<Stall> stalls) {
		return stalls.stream().sorted(Comparator.comparing(Stall::duration).reversed()).toList();
	}

}
