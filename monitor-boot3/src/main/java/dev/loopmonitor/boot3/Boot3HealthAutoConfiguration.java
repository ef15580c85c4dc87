package dev.loopmonitor.boot3;

import java.time.Duration;

import dev.loopmonitor.autoconfigure.adapter.LoopHealth;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.AbstractHealthIndicator;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/**
 * Provides the {@code loopmonitor} health indicator on Boot 3.
 *
 * @since 0.2.0
 */
@AutoConfiguration(after = LoopMonitorAutoConfiguration.class)
@ConditionalOnClass(HealthIndicator.class)
@ConditionalOnBean({ LoopMonitor.class, LoopMonitorProperties.class })
@ConditionalOnEnabledHealthIndicator("loopmonitor")
public final class Boot3HealthAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean(name = "loopmonitorHealthIndicator")
	HealthIndicator loopmonitorHealthIndicator(LoopMonitor monitor, LoopMonitorProperties properties) {
		Duration stuckAfter = properties.getHealth().getStuckAfter();
		return new AbstractHealthIndicator("The event loop health check failed") {

			@Override
			protected void doHealthCheck(Health.Builder builder) {
				LoopHealth health = LoopHealth.of(monitor, stuckAfter);
				builder.status(health.status()).withDetails(health.details());
			}

		};
	}

}
