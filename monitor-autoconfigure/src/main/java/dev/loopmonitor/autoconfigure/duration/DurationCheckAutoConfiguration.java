package dev.loopmonitor.autoconfigure.duration;

import dev.loopmonitor.autoconfigure.internal.ValueBindHandler;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/**
 * Checks every duration and other value under {@code loopmonitor}, whichever features are
 * on.
 */
@AutoConfiguration
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
public final class DurationCheckAutoConfiguration {

	@Bean
	@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
	ConfigurationPropertiesBindHandlerAdvisor loopMonitorDurationCheck(Environment environment) {
		return (parent) -> new ValueBindHandler(parent, environment);
	}

}
