package dev.loopmonitor.compatibility;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** The same installed jars under each Boot, JDK and threading. */
class MatrixTests {

	private static final String APPLICATION = "com.example.webflux.WebFluxApplication";

	@ParameterizedTest
	@MethodSource("dev.loopmonitor.compatibility.Cell#matrix")
	void theStarterAndWebFluxAreEnough(Cell cell) throws Exception {
		try (Application application = Application.start(cell, "webflux")) {
			assertThat(application.get("/thread")).startsWith("reactor-http-epoll-");
			assertThat(application.awaitGroup("reactor-http", "spans").path("transport").asString()).isEqualTo("epoll");
			blamesAPlainMethodOnlyIfItRanOnALoop(cell, application);
			timesAndNamesABlockingCall(application);
			followsARequestThroughAClient(application);
			application.get("/tell");
			application.agent().await("\"orders\"");
			Program.eventually().until(() -> application.log().contains("order taken"));
			assertThat(application.get(Application.ENDPOINT + "/dashboard")).containsIgnoringCase("<html");
			assertThat(application.json("/actuator/health").path("status").asString()).isEqualTo("UP");
			assertThat(application.list("unwatched")).isEmpty();
			application.assertUntroubled();
		}
	}

	@ParameterizedTest
	@MethodSource("dev.loopmonitor.compatibility.Cell#onNetty41")
	void boot4HeldBackOnNetty41IsTimed(Cell cell) throws Exception {
		assertThat(BlindSpotTests.libraries(cell, "netty41")).contains("/netty-transport-4.1.")
			.doesNotContainPattern("/netty-\\S*-4\\.2\\.");
		try (Application application = Application.start(cell, "netty41")) {
			timesAndNamesABlockingCall(application);
			followsARequestThroughAClient(application);
			application.assertUntroubled();
		}
	}

	private void blamesAPlainMethodOnlyIfItRanOnALoop(Cell cell, Application application) throws Exception {
		String thread = application.get("/plain");
		// Boot ignores the property on a JDK that has no virtual threads.
		if (cell.virtualThreads() && cell.jdk() >= 21) {
			assertThat(thread).startsWith("VirtualThread");
			// Once a later stall is in, this one would be too.
			application.get("/block");
			application.awaitBlame(APPLICATION + ".block");
			assertThat(application.get(Application.ENDPOINT)).doesNotContain(APPLICATION + ".plain");
		}
		else {
			assertThat(thread).contains("reactor-http-");
			application.awaitBlame(APPLICATION + ".plain");
		}
	}

	private void followsARequestThroughAClient(Application application) throws Exception {
		application.get("/relay");
		JsonNode stall = application.awaitBlame(APPLICATION + ".store");
		assertThat(stall.path("route").asString()).as(stall::toString).isEqualTo("GET /relay");
	}

	private void timesAndNamesABlockingCall(Application application) throws Exception {
		application.get("/block");
		JsonNode stall = application.awaitBlame(APPLICATION + ".block");
		assertThat(stall.path("route").asString()).isEqualTo("GET /block");
		Program.eventually()
			.untilAsserted(() -> assertThat(application.awaitGroup("reactor-http", "spans").path("histogram"))
				.anySatisfy((bucket) -> {
					assertThat(bucket.path("below").asString()).isEqualTo("10");
					assertThat(bucket.path("seconds").asDouble()).isGreaterThanOrEqualTo(1.5);
				}));
		Program.eventually()
			.untilAsserted(() -> assertThat(application.get("/actuator/prometheus"))
				.containsPattern("loopmonitor_span_duration_seconds_count\\{group=\"reactor-http\"} [1-9]")
				.containsPattern("loopmonitor_stalls_total\\{cause=\"waiting\",group=\"reactor-http\"} [1-9]"));
	}

}
