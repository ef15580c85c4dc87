package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.benchmarks.detection.hotspots.LogEntries.Entry;

/** What the monitor must reach. */
final class Musts {

	private static final int TIME_PERCENT = 30;

	private static final int BLOCKED_PERCENT = 15;

	private static final int INNOCENT_BLOCKED_PERCENT = 2;

	private static final int LOG_SECONDS = 60;

	private final List<String> missed = new ArrayList<>();

	private final Result result;

	private Musts(Result result) {
		this.result = result;
	}

	/** Says what the monitor missed in a trial. */
	static List<String> missedIn(Result result) {
		Musts musts = new Musts(result);
		List<Fault> faults = result.faults();
		for (int i = 0; i < faults.size(); i++) {
			musts.checkFault(faults.get(i), i);
		}
		if (result.scenario().blocks()) {
			musts.require(Math.abs(result.blockedErrorPercent()) <= BLOCKED_PERCENT,
					"blocked time is off by more than " + BLOCKED_PERCENT + "%");
		}
		if (faults.isEmpty()) {
			musts.checkInnocent();
		}
		return musts.missed;
	}

	private void checkFault(Fault fault, int place) {
		List<Line> ranking = this.result.ranking();
		require(this.result.rank(fault) == place + 1 && ranking.get(place).cause().equals(fault.cause),
				"hot spot " + (place + 1) + " is not " + fault.method() + " with the cause " + fault.cause);
		require(!this.result.isTimed(fault) || Math.abs(this.result.timeErrorPercent(fault)) <= TIME_PERCENT,
				"the time of " + fault.method() + " is off by more than " + TIME_PERCENT + "%");
		require(!fault.blocks() || this.result.secondsToLog(fault).orElse(Double.MAX_VALUE) <= LOG_SECONDS,
				"no log entry named " + fault.method() + " within " + LOG_SECONDS + " s");
	}

	private void checkInnocent() {
		require(this.result.ranking().stream().noneMatch(Line::blocks), "there is a blocking hot spot");
		require(this.result.log().stream().noneMatch(Entry::namesCulprit), "a log entry names a culprit");
		require(this.result.blockedPercent() < INNOCENT_BLOCKED_PERCENT,
				"a loop is blocked for " + INNOCENT_BLOCKED_PERCENT + "% of its time or more");
	}

	private void require(boolean holds, String failure) {
		if (!holds) {
			this.missed.add(failure);
		}
	}

}
