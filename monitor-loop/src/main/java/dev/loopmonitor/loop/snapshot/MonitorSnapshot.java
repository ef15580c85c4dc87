package dev.loopmonitor.loop.snapshot;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.Stall;

/**
 * All that a monitor knows at one moment. Immutable.
 *
 * @param since when the monitor started
 * @param at when the snapshot was taken
 * @param stallThreshold the length above which a span is a stall
 * @param groups the watched groups
 * @param stalls the open stalls and the latest 100 closed ones, newest first
 * @param culprits by loop time lost, largest first
 * @param unwatched the event loops that can be seen but are not watched
 * @param dropped what was dropped to stay within a bound, by kind
 * @param errors the monitor's own failures and those of listeners, by kind
 * @param watchdogSilence the time since the watchdog last finished a round. Stalls and
 * culprits are that much out of date.
 */
public record MonitorSnapshot(Instant since, Instant at, Duration stallThreshold, List<GroupSnapshot> groups,
		List<Stall> stalls, List<Culprit> culprits, List<Unwatched> unwatched, Map<String, Long> dropped,
		Map<String, Long> errors, Duration watchdogSilence) {

	public MonitorSnapshot {
		groups = List.copyOf(groups);
		stalls = List.copyOf(stalls);
		culprits = List.copyOf(culprits);
		unwatched = List.copyOf(unwatched);
		dropped = Collections.unmodifiableMap(new LinkedHashMap<>(dropped));
		errors = Collections.unmodifiableMap(new LinkedHashMap<>(errors));
	}

}
