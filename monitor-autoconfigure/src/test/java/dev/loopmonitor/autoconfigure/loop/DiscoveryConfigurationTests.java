package dev.loopmonitor.autoconfigure.loop;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import dev.loopmonitor.loop.LoopMonitor;
import org.junit.jupiter.api.Test;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.boot.http.client.reactive.ReactorClientHttpConnectorBuilder;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelPipelineConfigurer;
import reactor.netty.ConnectionObserver;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class DiscoveryConfigurationTests {

	@Test
	void equalClientsWithHooksOfTheirOwnShareAConnectionWhoseLoopIsDiscovered() {
		LoopResources loops = LoopResources.create("pooled", 1, true);
		ConnectionProvider pool = ConnectionProvider.create("one", 1);
		AtomicInteger connections = new AtomicInteger();
		ChannelPipelineConfigurer counter = (observer, channel, peer) -> connections.incrementAndGet();
		ConnectionObserver observer = (connection, state) -> {
		};
		DisposableServer server = HttpServer.create()
			.runOn(loops)
			.host("127.0.0.1")
			.port(0)
			.handle((request, response) -> response.sendString(Mono.just("pong")))
			.bindNow();
		try (LoopMonitor monitor = LoopMonitor.builder().build()) {
			ReactorClientHttpConnectorBuilder plain = ClientHttpConnectorBuilder.reactor()
				.withHttpClientFactory(() -> HttpClient.create(pool).runOn(loops))
				.withHttpClientCustomizer((client) -> client.doOnChannelInit(counter).observe(observer));
			ReactorClientHttpConnectorBuilder ours = new DiscoveryConfiguration.ClientConfiguration()
				.loopMonitorClientDiscovery(monitor)
				.customize(plain);
			for (ReactorClientHttpConnectorBuilder builder : List.of(plain, ours, ours)) {
				WebClient client = WebClient.builder().clientConnector(builder.build()).build();
				assertThat(client.get()
					.uri("http://127.0.0.1:" + server.port())
					.retrieve()
					.bodyToMono(String.class)
					.block(RunningShop.PATIENCE)).isEqualTo("pong");
			}
			assertThat(connections).hasValue(1);
			await().until(
					() -> monitor.snapshot().groups().stream().anyMatch((group) -> group.name().startsWith("pooled")));
		}
		finally {
			server.disposeNow();
			pool.dispose();
			loops.disposeLater(Duration.ZERO, RunningShop.PATIENCE).block();
		}
	}

}
