package dev.loopmonitor.autoconfigure.termite;

import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.termite.TermiteBuilder;
import dev.loopmonitor.termite.TermiteLogger;
import dev.loopmonitor.termite.TermiteMetrics;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;

/**
 * Auto-configuration for the {@link TermiteLogger} and the {@link Ecology}. It does not
 * depend on loops being monitored.
 */
@AutoConfiguration
@EnableConfigurationProperties(TermiteProperties.class)
public final class TermiteAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	@Conditional(EcologyFiles.Present.class)
	Ecology ecology(Environment environment, ResourceLoader resources) {
		return new EcologyFiles(environment, resources.getClassLoader()).read();
	}

	@Bean
	@ConditionalOnMissingBean
	@ConditionalOnSwitch(name = "loopmonitor.termite.enabled", byDefault = true)
	TermiteLogger termiteLogger(TermiteProperties properties, ObjectProvider<Ecology> ecology, Environment environment,
			ResourceLoader resources) {
		EcologyFiles files = new EcologyFiles(environment, resources.getClassLoader());
		TermiteBuilder builder = TermiteLogger.builder()
			.defaultToSlf4j()
			.ecology(ecology.getIfAvailable(files::read))
			.variables(files.variables())
			.option("application", environment.getProperty("spring.application.name"));
		return TermiteFactory.build(builder, properties);
	}

	@Bean
	TermiteLinks termiteLinks(ObjectProvider<TermiteLogger> logger, ObjectProvider<LoopMonitor> monitor) {
		return new TermiteLinks(logger.getIfUnique(), monitor);
	}

	@Bean
	TermiteLifecycle termiteLifecycle(ConfigurableApplicationContext context) {
		return new TermiteLifecycle(context);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	static class Meters {

		@Bean
		MeterBinder termiteMetrics(ObjectProvider<TermiteLogger> logger) {
			return (registry) -> logger.ifUnique((unique) -> new TermiteMetrics(unique).bindTo(registry));
		}

	}

}
