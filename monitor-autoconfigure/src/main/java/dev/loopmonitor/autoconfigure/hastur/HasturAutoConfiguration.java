package dev.loopmonitor.autoconfigure.hastur;

import java.time.Duration;
import java.util.Objects;

import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.hastur.HasturBuilder;
import dev.loopmonitor.hastur.HasturDelivery;
import dev.loopmonitor.hastur.bridge.HasturLoopPublisher;
import dev.loopmonitor.hastur.bridge.HasturMeterRegistry;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.support.SelfMeters;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/**
 * Auto-configuration for the Hastur client and its bridges.
 */
@AutoConfiguration(
		afterName = { HasturAutoConfiguration.METRICS + "MetricsAutoConfiguration",
				HasturAutoConfiguration.BOOT_3_METRICS + "MetricsAutoConfiguration" },
		beforeName = { HasturAutoConfiguration.METRICS + "CompositeMeterRegistryAutoConfiguration",
				HasturAutoConfiguration.METRICS + "export.simple.SimpleMetricsExportAutoConfiguration",
				HasturAutoConfiguration.BOOT_3_METRICS + "CompositeMeterRegistryAutoConfiguration",
				HasturAutoConfiguration.BOOT_3_METRICS + "export.simple.SimpleMetricsExportAutoConfiguration" })
@ConditionalOnSwitch(name = "loopmonitor.hastur.enabled", byDefault = true)
@EnableConfigurationProperties(HasturProperties.class)
public final class HasturAutoConfiguration {

	static final String METRICS = "org.springframework.boot.micrometer.metrics.autoconfigure.";

	static final String BOOT_3_METRICS = "org.springframework.boot.actuate.autoconfigure.metrics.";

	@Bean
	@ConditionalOnMissingBean
	Hastur hastur(HasturProperties properties, Environment environment, ObjectProvider<Ecology> ecologies,
			ObjectProvider<HasturDelivery> delivery) {
		Ecology ecology = ecologies.getIfUnique();
		HasturBuilder builder = Hastur.builder()
			.environment(environment::getProperty)
			.ecologyApplication((ecology != null) ? ecology.declaredApplication() : null)
			.fallbackAppName(environment.getProperty("spring.application.name"))
			.deliverWith(delivery.getIfAvailable());
		Settings.apply("host", properties.getHost().strip(), builder::host);
		Settings.apply("port", properties.getPort(), builder::port);
		Settings.apply("app-name", Objects.toString(properties.getAppName(), ""), builder::appName);
		Settings.apply("prefix", Objects.toString(properties.getPrefix(), ""), builder::prefix);
		Settings.apply("labels", properties.getLabels(), builder::defaultLabels);
		Settings.apply("queue-messages", properties.getQueueMessages(), builder::queueMessages);
		Settings.apply("queue-bytes", properties.getQueueBytes(), (size) -> builder.queueBytes(size.toBytes()));
		Settings.apply("flush-timeout", properties.getFlushTimeout(), builder::flushTimeout);
		Hastur hastur = builder.build();
		// Here, so that other beans can call every() while they are being made.
		startIfAsked(hastur, properties);
		return hastur;
	}

	@Bean
	HasturLifecycle hasturLifecycle(ConfigurableApplicationContext context) {
		return new HasturLifecycle(context);
	}

	/** Reaches a user's own client, and ours under lazy initialization. */
	@Bean
	SmartInitializingSingleton hasturStarter(ObjectProvider<Hastur> clients, HasturProperties properties) {
		return () -> clients.ifUnique((hastur) -> startIfAsked(hastur, properties));
	}

	@Bean
	@Lazy(false)
	@ConditionalOnMissingBean
	@ConditionalOnSwitch(name = "loopmonitor.hastur.publish-loops", byDefault = false)
	@Nullable HasturLoopPublisher hasturLoopPublisher(Hastur hastur, ObjectProvider<LoopMonitor> monitors,
			ObjectProvider<LoopMonitorProperties> properties) {
		LoopMonitor monitor = monitors.getIfAvailable();
		if (monitor == null) {
			LoggerFactory.getLogger(HasturAutoConfiguration.class)
				.warn("loopmonitor.hastur.publish-loops has nothing to send, because there is no LoopMonitor."
						+ " Is loopmonitor.enabled false?");
			return null;
		}
		LoopMonitorProperties loops = properties.getIfAvailable(LoopMonitorProperties::new);
		return new HasturLoopPublisher(hastur, monitor,
				new HistogramOptions(loops.getInterval(), loops.getBuckets(), loops.isStacked(), loops.isCumulative()));
	}

	private static void startIfAsked(Hastur hastur, HasturProperties properties) {
		if (properties.isProcessTimes()) {
			hastur.start(Hastur.StartOption.PROCESS_TIMES);
		}
		else if (properties.isHeartbeat()) {
			hastur.start();
		}
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	static class LossMetersConfiguration {

		@Bean
		MeterBinder hasturLossMetrics(ObjectProvider<Hastur> clients) {
			return (registry) -> clients.ifUnique((hastur) -> {
				SelfMeters.dropped(registry, "hastur-queue", hastur, (client) -> (double) client.losses().dropped());
				SelfMeters.dropped(registry, "hastur-unsent", hastur, (client) -> (double) client.losses().unsent());
				SelfMeters.errors(registry, "hastur", hastur, (client) -> (double) client.losses().errors());
			});
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	@ConditionalOnSwitch(name = "loopmonitor.hastur.publish-meters", byDefault = false)
	static class MeterRegistryConfiguration {

		private static final String INTERVAL = "loopmonitor.interval";

		@Bean
		@ConditionalOnMissingBean
		HasturMeterRegistry hasturMeterRegistry(Hastur hastur, HasturProperties properties, Environment environment,
				ObjectProvider<Clock> clocks) {
			Clock clock = clocks.getIfUnique(() -> Clock.SYSTEM);
			Duration step = properties.getStep();
			if (step != null) {
				return Settings.apply("step", step, (time) -> new HasturMeterRegistry(hastur, time, clock));
			}
			Duration interval = Binder.get(environment)
				.bind(INTERVAL, Duration.class)
				.orElseGet(() -> Duration.ofMinutes(1));
			return Settings.applyNamed(INTERVAL, interval, (time) -> new HasturMeterRegistry(hastur, time, clock));
		}

		@Bean
		MeterBinder hasturMeterRegistryMetrics(ObjectProvider<HasturMeterRegistry> registries) {
			return (registry) -> registries.ifUnique((ours) -> SelfMeters.errors(registry, "hastur-meters", ours,
					(source) -> (double) source.failures()));
		}

	}

}
