package dev.loopmonitor.autoconfigure.actuate;

import java.time.Duration;
import java.util.List;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.stall.Stall;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;

/**
 * Is down only while a loop has been stuck for a long time, and unknown when one could
 * have been without the watchdog seeing it.
 */
final class LoopMonitorHealthIndicator extends AbstractHealthIndicator {

	private final LoopMonitor monitor;

	private final Duration stuckAfter;

	LoopMonitorHealthIndicator(LoopMonitor monitor, Duration stuckAfter) {
		super("The event loop health check failed");
		this.monitor = monitor;
		this.stuckAfter = stuckAfter;
	}

	@Override
	protected void doHealthCheck(Health.Builder builder) {
		MonitorSnapshot snapshot = this.monitor.snapshot();
		List<String> stuck = snapshot.stalls()
			.stream()
			.filter((stall) -> stall.open() && stall.duration().compareTo(this.stuckAfter) >= 0)
			.map(Stall::summary)
			.toList();
		builder.up().withDetail("loops", snapshot.groups().stream().mapToInt((group) -> group.loops().size()).sum());
		if (!stuck.isEmpty()) {
			builder.down().withDetail("stuck", stuck);
		}
		else if (snapshot.watchdogSilence().compareTo(this.stuckAfter) >= 0) {
			builder.unknown().withDetail("watchdogSilenceSeconds", snapshot.watchdogSilence().toMillis() / 1e3);
		}
	}

}
