package dev.loopmonitor.autoconfigure.lettuce;

import dev.loopmonitor.autoconfigure.adapter.LettuceDiscovery;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.loop.LoopMonitor;
import io.lettuce.core.resource.ClientResources;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.data.redis.autoconfigure.ClientResourcesBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;

/** Has the monitor probe the loops of the Lettuce client that Spring Boot makes. */
@AutoConfiguration(after = LoopMonitorAutoConfiguration.class)
// Customizers without an order run as they were registered, and ours has to run last.
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass({ ClientResources.class, ClientResourcesBuilderCustomizer.class })
@ConditionalOnBean(LoopMonitor.class)
public final class LettuceLoopsAutoConfiguration {

	@Bean
	ClientResourcesBuilderCustomizer loopMonitorLettuceDiscovery(LoopMonitor monitor) {
		return (builder) -> LettuceDiscovery.install(builder, monitor);
	}

}
