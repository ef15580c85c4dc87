package dev.loopmonitor.autoconfigure.actuate;

import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.metrics.PrometheusSpanHistogram;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/**
 * Publishes the monitor's meters, and its histogram if there is a Prometheus registry.
 */
@AutoConfiguration(after = LoopMonitorAutoConfiguration.class, afterName = {
		"org.springframework.boot.micrometer.metrics.autoconfigure.export.prometheus.PrometheusMetricsExportAutoConfiguration",
		"org.springframework.boot.actuate.autoconfigure.metrics.export.prometheus.PrometheusMetricsExportAutoConfiguration" })
@ConditionalOnClass(MeterBinder.class)
@ConditionalOnBean(LoopMonitor.class)
public final class LoopMonitorMetricsAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	LoopMetrics loopMetrics(LoopMonitor monitor) {
		return new LoopMetrics(monitor);
	}

	// A binder would be given a composite as soon as there are two registries.
	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(PrometheusMeterRegistry.class)
	@ConditionalOnSingleCandidate(PrometheusMeterRegistry.class)
	static class PrometheusConfiguration {

		@Bean
		@Lazy(false)
		@ConditionalOnMissingBean
		PrometheusSpanHistogram loopMonitorSpanHistogram(LoopMonitor monitor, PrometheusMeterRegistry registry) {
			return new PrometheusSpanHistogram(monitor, registry);
		}

	}

}
