package dev.loopmonitor.autoconfigure.actuate;

import java.time.Duration;

import dev.loopmonitor.autoconfigure.adapter.LoopHealth;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;

/** Reports {@link LoopHealth} on Boot 4. */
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
		LoopHealth health = LoopHealth.of(this.monitor, this.stuckAfter);
		builder.status(health.status()).withDetails(health.details());
	}

}
