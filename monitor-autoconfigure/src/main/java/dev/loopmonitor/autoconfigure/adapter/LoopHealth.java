package dev.loopmonitor.autoconfigure.adapter;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.stall.Stall;

/**
 * Is down only while a loop has been stuck for a long time, and unknown when one could
 * have been without the watchdog seeing it.
 *
 * @param status the code of one of Actuator's statuses
 * @param details what Actuator shows beside it
 * @since 0.2.0
 */
public record LoopHealth(String status, Map<String, Object> details) {

	/** Returns the health of the monitor's loops. Not for event loops. */
	public static LoopHealth of(LoopMonitor monitor, Duration stuckAfter) {
		MonitorSnapshot snapshot = monitor.snapshot();
		List<String> stuck = snapshot.stalls()
			.stream()
			.filter((stall) -> stall.open() && stall.duration().compareTo(stuckAfter) >= 0)
			.map(Stall::summary)
			.toList();
		Map<String, Object> details = new LinkedHashMap<>();
		details.put("loops", snapshot.groups().stream().mapToInt((group) -> group.loops().size()).sum());
		if (!stuck.isEmpty()) {
			details.put("stuck", stuck);
			return new LoopHealth("DOWN", details);
		}
		if (snapshot.watchdogSilence().compareTo(stuckAfter) >= 0) {
			details.put("watchdogSilenceSeconds", snapshot.watchdogSilence().toMillis() / 1e3);
			return new LoopHealth("UNKNOWN", details);
		}
		return new LoopHealth("UP", details);
	}

}
