package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpointAutoConfiguration;
import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** Provides the dashboard and its history, if the endpoint is exposed over HTTP. */
@AutoConfiguration(after = LoopMonitorEndpointAutoConfiguration.class)
@ConditionalOnWebApplication
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
@ConditionalOnSwitch(name = "loopmonitor.dashboard.enabled", byDefault = true)
@ConditionalOnBean({ LoopMonitor.class, LoopMonitorEndpoint.class, LoopMonitorProperties.class })
@ConditionalOnAvailableEndpoint(endpoint = LoopMonitorEndpoint.class, exposure = EndpointExposure.WEB)
public final class DashboardAutoConfiguration {

	private static final Duration RESOLUTION = Duration.ofSeconds(2);

	/** A quarter of an hour. */
	private static final int POINTS = 450;

	@Bean
	@Lazy(false)
	SpanHistory loopMonitorDashboardHistory(LoopMonitor monitor, LoopMonitorProperties properties) {
		return new SpanHistory(monitor, RESOLUTION, properties.getBuckets(), POINTS);
	}

	@Bean
	@Lazy(false)
	DashboardWebExtension loopMonitorDashboard(LoopMonitorEndpoint endpoint, SpanHistory loopMonitorDashboardHistory,
			LoopMonitorProperties properties, Environment environment) {
		return new DashboardWebExtension(endpoint, loopMonitorDashboardHistory,
				environment.getProperty("spring.application.name", ""),
				TraceUrl.check(properties.getDashboard().getTraceUrl()), properties.getManagement().isOwnLoop());
	}

}
