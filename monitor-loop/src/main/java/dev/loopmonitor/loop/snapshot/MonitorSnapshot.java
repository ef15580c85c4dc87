package dev.loopmonitor.loop.snapshot;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * All that a monitor knows at one moment. Immutable.
 *
 * @param since when the monitor started
 * @param at when the snapshot was taken
 * @param stallThreshold the length above which a span is a stall
 * @param groups the watched groups
 * @param stalls the open stalls and the latest 100 closed ones, newest first
 * @param culprits by loop time lost, largest first
 * @param unwatched the threads that must not block, and are not watched
 * @param dropped what was dropped to stay within a bound, by kind
 * @param errors the monitor's own failures and those of listeners, by kind
 * @param watchdogSilence the time since the watchdog last finished a round. Stalls and
 * culprits are that much out of date.
 * @param profile where the time went in the recent window; null if profiling is off
 * @param totalProfile the same since the monitor started
 * @param profileRate how many stacks a second the profile may take of a group's blocked
 * loops
 * @param overrideUntil when the threshold and the rate return to their configured values;
 * null if they have them
 * @param computingThreshold the length above which computing on a scheduler is a stall
 * @param pools the pools for blocking work
 */
public record MonitorSnapshot(Instant since, Instant at, Duration stallThreshold, List<GroupSnapshot> groups,
		List<Stall> stalls, List<Culprit> culprits, List<Unwatched> unwatched, Map<String, Long> dropped,
		Map<String, Long> errors, Duration watchdogSilence, @Nullable Profile profile, @Nullable Profile totalProfile,
		int profileRate, @Nullable Instant overrideUntil, Duration computingThreshold, List<PoolSnapshot> pools) {

	/**
	 * Creates a snapshot.
	 * @since 0.2.0
	 */
	public MonitorSnapshot {
		groups = List.copyOf(groups);
		stalls = List.copyOf(stalls);
		culprits = List.copyOf(culprits);
		unwatched = List.copyOf(unwatched);
		pools = List.copyOf(pools);
		dropped = Collections.unmodifiableMap(new LinkedHashMap<>(dropped));
		errors = Collections.unmodifiableMap(new LinkedHashMap<>(errors));
	}

	/** Creates a snapshot without a profile. */
	public MonitorSnapshot(Instant since, Instant at, Duration stallThreshold, List<GroupSnapshot> groups,
			List<Stall> stalls, List<Culprit> culprits, List<Unwatched> unwatched, Map<String, Long> dropped,
			Map<String, Long> errors, Duration watchdogSilence) {
		this(since, at, stallThreshold, groups, stalls, culprits, unwatched, dropped, errors, watchdogSilence, null,
				null, 0, null, stallThreshold, List.of());
	}

}
