package dev.loopmonitor.autoconfigure.loop;

import dev.loopmonitor.autoconfigure.adapter.ReactorNettyHooks;
import dev.loopmonitor.loop.LoopMonitor;
import io.netty.channel.EventLoopGroup;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.http.client.autoconfigure.reactive.ClientHttpConnectorBuilderCustomizer;
import org.springframework.boot.http.client.reactive.ReactorClientHttpConnectorBuilder;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;

/** Finds the loops that the application made itself, so that they are at least probed. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(EventLoopGroup.class)
class DiscoveryConfiguration {

	private DiscoveryConfiguration() {
	}

	@Bean
	static LoopBeanWatcher loopMonitorBeanWatcher(ObjectProvider<LoopMonitor> monitor) {
		return new LoopBeanWatcher(monitor);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass({ HttpServer.class, NettyReactiveWebServerFactory.class })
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

}
