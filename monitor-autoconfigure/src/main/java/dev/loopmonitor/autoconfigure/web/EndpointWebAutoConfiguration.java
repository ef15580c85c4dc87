package dev.loopmonitor.autoconfigure.web;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpointAutoConfiguration;
import dev.loopmonitor.autoconfigure.dashboard.DashboardAutoConfiguration;
import dev.loopmonitor.autoconfigure.dashboard.DashboardWebExtension;
import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/**
 * Provides the endpoint's web extension, if the endpoint is exposed over HTTP.
 *
 * @since 0.2.0
 */
@AutoConfiguration(after = { LoopMonitorEndpointAutoConfiguration.class, DashboardAutoConfiguration.class })
@ConditionalOnWebApplication
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
@ConditionalOnBean({ LoopMonitor.class, LoopMonitorEndpoint.class })
@ConditionalOnAvailableEndpoint(endpoint = LoopMonitorEndpoint.class, exposure = EndpointExposure.WEB)
public final class EndpointWebAutoConfiguration {

	@Bean
	EndpointParts loopMonitorEndpointParts(LoopMonitor monitor, ObjectProvider<DashboardWebExtension> dashboard) {
		return new EndpointParts(monitor, dashboard.getIfAvailable());
	}

	// Boot allows writes on an exposed endpoint by default, so ours have a switch.
	@Bean
	@ConditionalOnSwitch(name = "loopmonitor.control.enabled", byDefault = false)
	Control loopMonitorControl(LoopMonitor monitor, LoopMonitorEndpoint endpoint) {
		return new Control(monitor, endpoint);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	@Conditional(NoOtherExtension.class)
	static class ReactiveConfiguration {

		@Bean
		ReactiveExtension loopMonitorWebExtension(LoopMonitorEndpoint endpoint, EndpointParts parts,
				ObjectProvider<Control> controls) {
			Control control = controls.getIfAvailable();
			return (control != null) ? new ReactiveControlExtension(endpoint, parts, control)
					: new ReactiveExtension(endpoint, parts);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
	@Conditional(NoOtherExtension.class)
	static class ServletConfiguration {

		@Bean
		ServletExtension loopMonitorWebExtension(EndpointParts parts, ObjectProvider<Control> controls) {
			Control control = controls.getIfAvailable();
			return (control != null) ? new ServletControlExtension(parts, control) : new ServletExtension(parts);
		}

	}

}
