package dev.loopmonitor.autoconfigure.reactor;

import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/**
 * Watches Reactor's schedulers.
 *
 * @since 0.2.0
 */
@AutoConfiguration(after = LoopMonitorAutoConfiguration.class)
@ConditionalOnClass(name = "reactor.core.scheduler.Schedulers")
@ConditionalOnSwitch(name = "loopmonitor.enabled", byDefault = true)
@ConditionalOnBean(LoopMonitor.class)
public final class ReactorSchedulersAutoConfiguration {

	private ReactorSchedulersAutoConfiguration() {
	}

	@Bean
	@ConditionalOnSwitch(name = "loopmonitor.schedulers.enabled", byDefault = true)
	static SchedulersInstaller loopMonitorSchedulers() {
		return new SchedulersInstaller();
	}

}
