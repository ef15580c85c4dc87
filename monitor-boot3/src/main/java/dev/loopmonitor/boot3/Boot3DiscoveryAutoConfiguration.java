package dev.loopmonitor.boot3;

import dev.loopmonitor.autoconfigure.adapter.LettuceDiscovery;
import dev.loopmonitor.autoconfigure.adapter.ReactorNettyHooks;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.loop.LoopMonitor;
import io.lettuce.core.resource.ClientResources;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.data.redis.ClientResourcesBuilderCustomizer;
import org.springframework.boot.autoconfigure.http.client.reactive.ClientHttpConnectorBuilderCustomizer;
import org.springframework.boot.http.client.reactive.ReactorClientHttpConnectorBuilder;
import org.springframework.boot.web.embedded.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;

/**
 * Finds the loops of Boot 3's server, {@code WebClient} and Lettuce client, so that they
 * are at least probed.
 *
 * @since 0.2.0
 */
@AutoConfiguration(after = LoopMonitorAutoConfiguration.class)
// Customizers without an order run as they were registered, and Lettuce's has to run
// last.
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(NettyReactiveWebServerFactory.class)
@ConditionalOnBean({ LoopMonitor.class, LoopMonitorProperties.class })
public final class Boot3DiscoveryAutoConfiguration {

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(HttpServer.class)
	static class ServerConfiguration {

		@Bean
		WebServerFactoryCustomizer<NettyReactiveWebServerFactory> loopMonitorServerDiscovery(LoopMonitor monitor) {
			return (factory) -> factory.addServerCustomizers((server) -> ReactorNettyHooks.server(server, monitor));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass({ HttpClient.class, ClientHttpConnectorBuilderCustomizer.class })
	static class ClientConfiguration {

		@Bean
		ClientHttpConnectorBuilderCustomizer<ReactorClientHttpConnectorBuilder> loopMonitorClientDiscovery(
				LoopMonitor monitor) {
			return (builder) -> builder.withHttpClientCustomizer((client) -> ReactorNettyHooks.client(client, monitor));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ClientResources.class)
	static class LettuceConfiguration {

		@Bean
		ClientResourcesBuilderCustomizer loopMonitorLettuceDiscovery(LoopMonitor monitor) {
			return (builder) -> LettuceDiscovery.install(builder, monitor);
		}

	}

}
