package dev.loopmonitor.autoconfigure.requests;

import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.loop.LoopMonitor;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/**
 * Follows which request a thread works for.
 *
 * @since 0.2.0
 */
@AutoConfiguration(after = LoopMonitorAutoConfiguration.class)
@ConditionalOnClass(
		name = { "org.springframework.web.reactive.DispatcherHandler", "reactor.netty.http.server.HttpServer" })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnSwitch(name = "loopmonitor.requests.enabled", byDefault = true)
@ConditionalOnBean({ LoopMonitor.class, LoopMonitorProperties.class })
public final class RequestsAutoConfiguration {

	private RequestsAutoConfiguration() {
	}

	@Bean
	@Lazy(false)
	static RequestFilter loopMonitorRequestFilter(ObjectProvider<RequestSpans> spans) {
		return new RequestFilter(spans.getIfAvailable());
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(name = "io.micrometer.tracing.handler.TracingObservationHandler")
	static class TracingConfiguration {

		@Bean
		RequestSpans loopMonitorRequestSpans() {
			return new RequestSpans();
		}

	}

}
