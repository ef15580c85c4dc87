package dev.loopmonitor.autoconfigure.keys;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/**
 * Warns of mistyped keys under {@code loopmonitor}, whichever features are on.
 *
 * @since 0.2.0
 */
@AutoConfiguration
public final class UnknownKeysAutoConfiguration {

	private UnknownKeysAutoConfiguration() {
	}

	// It runs before any bean is made, so the warning precedes a failure that a typo
	// causes.
	@Bean
	static BeanFactoryPostProcessor loopMonitorUnknownKeys(Environment environment) {
		return (beanFactory) -> UnknownKeys.warnOfAllIn(environment);
	}

}
