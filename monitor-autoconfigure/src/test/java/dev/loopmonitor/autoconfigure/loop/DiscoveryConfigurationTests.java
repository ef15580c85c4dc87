package dev.loopmonitor.autoconfigure.loop;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.LoopMonitor;
import org.junit.jupiter.api.Test;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.boot.http.client.reactive.ReactorClientHttpConnectorBuilder;

import static org.assertj.core.api.Assertions.assertThat;

class DiscoveryConfigurationTests {

	@Test
	void clientsStillShareAPoolOfConnections() {
		try (LoopMonitor monitor = LoopMonitor.builder().build()) {
			List<Integer> poolKeys = new ArrayList<>();
			ReactorClientHttpConnectorBuilder builder = new DiscoveryConfiguration.ClientConfiguration()
				.loopMonitorClientDiscovery(monitor)
				.customize(ClientHttpConnectorBuilder.reactor())
				.withHttpClientCustomizer((client) -> {
					poolKeys.add(client.configuration().channelHash());
					return client;
				});
			builder.build();
			builder.build();
			assertThat(poolKeys).hasSize(2).containsOnly(poolKeys.get(0));
		}
	}

}
