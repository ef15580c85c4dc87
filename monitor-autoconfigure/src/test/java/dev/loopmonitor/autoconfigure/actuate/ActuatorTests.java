package dev.loopmonitor.autoconfigure.actuate;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;

import dev.loopmonitor.autoconfigure.loop.RunningShop;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import reactor.netty.http.HttpResources;
import shop.Gates;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

@ExtendWith(OutputCaptureExtension.class)
class ActuatorTests {

	@BeforeEach
	void forgetGlobalLoops() {
		HttpResources.disposeLoopsAndConnections();
	}

	@Test
	void everythingAnswersOnItsOwnLoopWhileEveryOtherIsStuck(CapturedOutput output) {
		try (RunningShop shop = new RunningShop("management.server.port=0", "management.server.address=127.0.0.1",
				"loopmonitor.management.own-loop=true", "loopmonitor.health.stuck-after=1s",
				"management.endpoint.health.probes.enabled=true", "management.endpoint.health.show-details=always")) {
			Gates gates = shop.context.getBean(Gates.class);
			assertThat(shop.get("/actuator/health/loopmonitor")).contains("UP");
			HttpResources.get().onServer(true).forEach((loop) -> loop.execute(gates::await));
			CompletableFuture<?> request = shop.send("/ping");
			await().atMost(RunningShop.PATIENCE).until(() -> shop.send("/actuator/health").join().statusCode() == 503);
			assertThat(shop.send("/actuator/health/loopmonitor").join().body()).contains("DOWN", "shop.Gates.await");
			assertThat(shop.get("/actuator/health/liveness")).contains("UP");
			assertThat(shop.get("/actuator/prometheus"))
				.containsPattern("loopmonitor_loop_current_span_seconds\\{group=\"reactor-http\".*} [1-9]");
			JsonNode stall = shop.endpoint()
				.get("stalls")
				.valueStream()
				.filter((found) -> found.get("open").asBoolean()
						&& found.get("group").asString().equals("reactor-http"))
				.findFirst()
				.orElseThrow();
			assertThat(stall.get("cause").asString()).isEqualTo("waiting");
			assertThat(List.of(stall.get("route"), stall.get("lockOwner"))).allMatch(JsonNode::isNull);
			await().until(() -> output.getAll().contains("has been stalled for"));
			assertThat(request).isNotDone();
			gates.release();
			await().atMost(RunningShop.PATIENCE).until(() -> shop.send("/actuator/health").join().statusCode() == 200);
			await().until(() -> output.getAll().contains("ms (waiting) at shop.Gates.await")
					&& output.getAll().contains("was stalled for"));
		}
	}

	@Test
	void ownLoopWithoutAPortOfItsOwnStopsStartUp() {
		assertThatThrownBy(() -> new RunningShop("loopmonitor.management.own-loop=true")).rootCause()
			.hasMessageContaining("loopmonitor.management.own-loop")
			.hasMessageContaining("Set management.server.port");
	}

	@Test
	void endpointAndScrapeKeepTheirFormBesideASecondRegistryAndOtherJsonSettings() {
		try (RunningShop shop = new RunningShop(RunningShop.builder(SecondRegistry.class)
			.properties("loopmonitor.interval=200ms", "management.metrics.tags.application=shop",
					"spring.main.lazy-initialization=true", "management.endpoints.jackson.isolated-json-mapper=false",
					"spring.jackson.property-naming-strategy=SNAKE_CASE"))) {
			shop.get("/ping");
			JsonNode report = await().until(shop::endpoint, (found) -> found.at("/groups/0/lastInterval").isObject());
			assertThat(Instant.parse(report.get("since").asString())).isBefore(Instant.now());
			assertThat(report.propertyNames()).contains("since", "groups", "stalls", "culprits", "unwatched");
			JsonNode group = report.at("/groups/0");
			assertThat(group.get("name").asString() + " " + group.get("mode").asString())
				.isEqualTo("reactor-http spans");
			assertThat(group.get("histogram").valueStream().map((bucket) -> bucket.get("below").stringValue()))
				.containsExactly("0.001", "0.01", "0.1", "1", "10", "+Inf");
			assertThat(group.get("lastInterval").propertyNames()).containsExactly("from", "to", "histogram");
			assertThat(group.at("/loops/0").propertyNames()).contains("name", "busyRatio", "currentSpanSeconds",
					"pendingTasks");
			assertThat(shop.get("/actuator/prometheus").lines().filter((line) -> line.startsWith("loopmonitor")))
				.allMatch((line) -> line.contains("application=\"shop\""))
				.anyMatch((line) -> line.startsWith("loopmonitor_span_duration_seconds_bucket"))
				.anyMatch((line) -> line.startsWith("loopmonitor_spans_total"));
			assertThat(shop.context.getBean(SimpleMeterRegistry.class)
				.get("loopmonitor.spans")
				.tag("group", group.get("name").asString())
				.functionCounters()).hasSize(6).anyMatch((counter) -> counter.count() > 0);
		}
	}

	static class SecondRegistry {

		@Bean
		SimpleMeterRegistry secondRegistry() {
			return new SimpleMeterRegistry();
		}

	}

}
