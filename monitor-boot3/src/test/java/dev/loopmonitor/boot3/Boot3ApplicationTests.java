package dev.loopmonitor.boot3;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;

import com.example.shop.Shop;
import com.fasterxml.jackson.databind.JsonNode;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.test.LoopsAssert;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.data.redis.ClientResourcesBuilderCustomizer;
import org.springframework.boot.test.autoconfigure.actuate.observability.AutoConfigureObservability;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.boot.test.web.server.LocalManagementPort;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.ApplicationContext;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.web.reactive.function.client.WebClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/** One WebFlux application on Boot 3.5 and JUnit 5, with a management port. */
@SpringBootTest(classes = Shop.class, webEnvironment = WebEnvironment.RANDOM_PORT,
		properties = { "server.address=127.0.0.1", "management.server.address=127.0.0.1", "management.server.port=0",
				"management.endpoints.web.exposure.include=health,loopmonitor,prometheus",
				"management.endpoint.health.show-details=always", "loopmonitor.management.own-loop=true",
				"loopmonitor.control.enabled=true", "spring.reactor.netty.shutdown-quiet-period=0s" })
@AutoConfigureObservability
@DirtiesContext
class Boot3ApplicationTests {

	private static final Duration PATIENCE = Duration.ofSeconds(30);

	private static final String CULPRIT = "com.example.shop.Shop.block(Shop.java:";

	private static DatagramSocket agent;

	@Autowired
	private ApplicationContext context;

	@Autowired
	private LoopMonitor monitor;

	@Autowired
	private WebClient.Builder clients;

	@LocalServerPort
	private int port;

	@LocalManagementPort
	private int managementPort;

	@DynamicPropertySource
	static void sendToOurOwnAgent(DynamicPropertyRegistry properties) throws SocketException {
		agent = new DatagramSocket(0, InetAddress.getLoopbackAddress());
		agent.setSoTimeout((int) PATIENCE.toMillis());
		properties.add("loopmonitor.hastur.port", agent::getLocalPort);
	}

	@AfterAll
	static void closeAgent() {
		agent.close();
	}

	@Test
	void aBlockingRouteFailsTheGuardAndReachesTheEndpointProfileAndMeters() {
		assertThat(SpringBootVersion.getVersion()).startsWith("3.5.");
		assertThat(get(this.port, "/thread", String.class)).startsWith("webflux-http-");
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> LoopsAssert.assertThatLoops(this.monitor)
				.doNotStallDuring(() -> get(this.port, "/block", String.class)))
			.withMessageContaining(CULPRIT);
		await().atMost(PATIENCE).untilAsserted(() -> {
			JsonNode report = actuator("loopmonitor", JsonNode.class);
			assertThat(report.path("stalls")).anySatisfy((stall) -> {
				assertThat(stall.path("frame").asText()).startsWith(CULPRIT);
				assertThat(stall.path("route").asText()).isEqualTo("GET /block");
			});
			assertThat(report.path("errors")).allMatch((count) -> count.asLong() == 0);
			assertThat(actuator("loopmonitor/profile", String.class)).contains("Shop.block");
			assertThat(actuator("prometheus", String.class))
				.containsPattern("loopmonitor_span_duration_seconds_count\\{group=\"webflux-http\"} [1-9]")
				.containsPattern("loopmonitor_stalls_total\\{cause=\"waiting\",group=\"webflux-http\"} [1-9]");
		});
	}

	@Test
	void servesTheDashboardAndHealthFromALoopOfTheirOwn() {
		assertThat(actuator("loopmonitor/dashboard", String.class)).containsIgnoringCase("<html");
		JsonNode health = actuator("health", JsonNode.class).at("/components/loopmonitor");
		assertThat(health.path("status").asText()).isEqualTo("UP");
		assertThat(health.at("/details/loops").asInt()).isPositive();
		await().atMost(PATIENCE)
			.until(() -> this.monitor.snapshot()
				.groups()
				.stream()
				.anyMatch((group) -> group.name().startsWith("management")));
	}

	@Test
	void anOverrideNeedsOnlySomeOfItsParameters() {
		client(this.managementPort).post()
			.uri("/actuator/loopmonitor")
			.bodyValue(Map.of("profileRate", 20))
			.retrieve()
			.toBodilessEntity()
			.block(PATIENCE);
		assertThat(actuator("loopmonitor", JsonNode.class).path("profileRate").asInt()).isEqualTo(20);
		this.monitor.clearOverride();
	}

	@Test
	void hasturSends() {
		this.context.getBean(Hastur.class).counter("orders");
		await().atMost(PATIENCE).until(() -> {
			DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
			agent.receive(packet);
			return new String(packet.getData(), 0, packet.getLength(), StandardCharsets.UTF_8).contains("\"orders\"");
		});
	}

	@Test
	void offersBootItsHooksForLoopsThatOthersMade() {
		assertThat(this.context.getBeanNamesForType(ClientResourcesBuilderCustomizer.class))
			.endsWith("loopMonitorLettuceDiscovery");
		assertThat(this.context.getBeanDefinitionNames()).contains("loopMonitorServerDiscovery",
				"loopMonitorClientDiscovery");
	}

	private <T> T actuator(String path, Class<T> type) {
		return get(this.managementPort, "/actuator/" + path, type);
	}

	private <T> T get(int port, String path, Class<T> type) {
		return client(port).get().uri(path).retrieve().bodyToMono(type).block(PATIENCE);
	}

	private WebClient client(int port) {
		return this.clients.clone()
			.baseUrl("http://127.0.0.1:" + port)
			.codecs((codecs) -> codecs.defaultCodecs().maxInMemorySize(-1))
			.build();
	}

}
