package dev.loopmonitor.autoconfigure.web;

import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

import dev.loopmonitor.autoconfigure.loop.RunningShop;
import dev.loopmonitor.loop.LoopMonitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import reactor.netty.http.HttpResources;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

/** The write operation and the profile, in one application that has no dashboard. */
class ControlAndProfileTests {

	private static final String ENDPOINT = "/actuator/loopmonitor";

	private static RunningShop shop;

	@BeforeAll
	static void start() {
		HttpResources.disposeLoopsAndConnections();
		shop = new RunningShop("loopmonitor.control.enabled=true", "loopmonitor.dashboard.enabled=false");
	}

	@AfterAll
	static void stop() {
		shop.close();
	}

	@AfterEach
	void reset() {
		shop.monitor().clearOverride();
	}

	private static JsonNode send(String method, String json, int status) {
		HttpResponse<String> response = shop.send(method, ENDPOINT, json).join();
		assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
		return JsonMapper.shared().readTree(response.body());
	}

	private static void assertInForce(JsonNode values, double threshold, int rate) {
		assertThat(values.get("thresholdSeconds").doubleValue()).isEqualTo(threshold);
		assertThat(values.get("profileRate").intValue()).isEqualTo(rate);
	}

	@Test
	void aChangeHoldsForTenMinutesOrUntilItIsDeleted() {
		JsonNode answer = send("POST", "{\"threshold\": \"20ms\", \"profileRate\": 50}", 200);
		assertInForce(answer, 0.02, 50);
		assertInForce(shop.endpoint(), 0.02, 50);
		assertThat(Instant.parse(answer.get("overrideUntil").asString()))
			.isCloseTo(Instant.now().plus(Duration.ofMinutes(10)), within(2, ChronoUnit.MINUTES));
		assertThat(send("DELETE", "", 200).get("overrideUntil").isNull()).isTrue();
		assertInForce(shop.endpoint(), 0.05, 10);
	}

	@Test
	void aChangeEndsByItself() {
		send("POST", "{\"threshold\": \"1s\", \"duration\": \"200ms\"}", 200);
		await().atMost(RunningShop.PATIENCE).untilAsserted(() -> assertInForce(shop.endpoint(), 0.05, 10));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			{"treshold": "20ms"}                      | Give threshold, profileRate or both
			``                                        | Give threshold, profileRate or both
			{"threshold": 20}                         | threshold: '20' has no unit
			{"threshold": "1ms"}                      | 5ms
			{"threshold": "20ms", "profileRate": 1.5} | profileRate: '1.5' is not a rate
			{"threshold": "20ms", "profileRate": 0}   | 100
			{"threshold": "20ms", "duration": "soon"} | duration: 'soon' is not a duration
			{"threshold": "20ms", "duration": "2h"}   | Give
			""")
	void badInputGetsARemedyAndChangesNothing(String json, String remedy) {
		assertThat(send("POST", json, 400).get("error").asString()).contains(remedy);
		assertInForce(shop.endpoint(), 0.05, 10);
	}

	@Test
	void theProfileIsCollapsedStacksInPlainText() {
		HttpResponse<String> response = await().atMost(RunningShop.PATIENCE).until(() -> {
			shop.get("/contend?ms=200");
			return shop.send(ENDPOINT + "/profile").join();
		}, (profile) -> profile.body().contains("shop.ShopController.contend"));
		assertThat(response.headers().firstValue("Content-Type")).contains("text/plain;charset=UTF-8");
		assertThat(response.body().lines()).allMatch((line) -> line.matches(".*\\[[a-zA-Z -]+] \\d+"));
		assertThat(shop.send(ENDPOINT + "/dashboard").join().statusCode()).isEqualTo(404);
	}

	@Test
	void aProfileThatIsOffSaysSo() {
		try (LoopMonitor monitor = LoopMonitor.builder().profile(false).build()) {
			WebEndpointResponse<Object> response = new EndpointParts(monitor, null).read("profile", null);
			assertThat(response.getStatus()).isEqualTo(404);
			assertThat(response.getBody()).asString().contains("loopmonitor.profile.enabled=true");
		}
	}

}
