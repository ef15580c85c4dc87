package dev.loopmonitor.sample;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

/** What a newcomer sees who runs the packaged sample. */
class SampleIT {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private static SampleProcess sample;

	private static String scrapeAtStart;

	@BeforeAll
	static void start() throws IOException {
		sample = new SampleProcess();
		await().atMost(PATIENCE).until(() -> bucket("0.001").get("count").asLong() > 500);
		scrapeAtStart = sample.scrape();
		sample.get("/block?ms=1");
		sample.get("/wait?ms=1");
		sample.scrape();
	}

	@AfterAll
	static void stop() {
		sample.close();
	}

	@Test
	void printsWhatItWatchesAndWhereToLook() throws IOException {
		assertThat(sample.output()).containsPattern("reactor-http \\((epoll|kqueue|nio), \\d+ timed\\)")
			.contains(sample.address() + "/actuator/loopmonitor")
			.doesNotContain("will be disposed");
	}

	@Test
	void sendsItselfOnlyHealthyRequests() {
		assertThat(scrapeAtStart).contains("uri=\"/fast\"")
			.doesNotContainPattern("uri=\"/(price|block|regex|hash|socket|lock|flood|scheduler)")
			.doesNotContain("frame=\"dev.loopmonitor.sample.faults");
	}

	@Test
	void requestThatBlocksIsOneLongSpanInTheEndpointAndTheScrape() {
		JsonNode before = bucket("10");
		String scrapedBefore = sample.scrape();
		sample.get("/block?ms=1500");
		await().atMost(PATIENCE).until(() -> bucket("10").get("count").asLong() > before.get("count").asLong());
		JsonNode after = bucket("10");
		String scraped = sample.scrape();
		double seconds = after.get("seconds").asDouble() - before.get("seconds").asDouble();
		assertThat(after.get("count").asLong() - before.get("count").asLong()).isOne();
		assertThat(seconds).isBetween(1.5, 2.5);
		Function<String, Double> rise = (series) -> value(scraped, series) - value(scrapedBefore, series);
		assertThat(rise.apply("loopmonitor_spans_total{bucket=\"10\",group=\"reactor-http\"}")).isOne();
		assertThat(rise.apply("loopmonitor_span_time_seconds_total{bucket=\"10\",group=\"reactor-http\"}"))
			.isCloseTo(seconds, within(1e-6));
		String upTo = "loopmonitor_span_duration_seconds_bucket{group=\"reactor-http\",le=\"%s\"}";
		assertThat(rise.apply(upTo.formatted("10.0")) - rise.apply(upTo.formatted("1.0"))).isOne();
		await().atMost(PATIENCE).untilAsserted(() -> {
			JsonNode worst = sample.endpoint().get("culprits").get(0);
			assertThat(worst.get("frame").asString()).contains("FaultController.block(FaultController.java:");
			assertThat(worst.get("route").asString()).isEqualTo("GET /block");
			assertThat(sample.output()).contains("[culprit " + worst.get("id").asString() + "]");
			assertThat(sample.scrape()).contains("culprit=\"" + worst.get("id").asString() + "\"");
		});
	}

	@Test
	void requestThatWaitsWithoutBlockingIsNoLongSpan() {
		long before = bucket("10").get("count").asLong();
		assertThat(sample.get("/wait?ms=1500")).contains("waited");
		assertThat(bucket("10").get("count").asLong()).isEqualTo(before);
		assertThat(bucket("+Inf").get("count").asLong()).isZero();
	}

	@Test
	void shortQueryIsNamedAsTheReadmeShowsButNotWhenItIsOffloaded() throws IOException {
		sample.repeat("/price/7/offloaded", 200);
		assertThat(blockingQueries()).isEmpty();
		await().atMost(PATIENCE).pollInterval(Duration.ofMillis(1)).untilAsserted(() -> {
			sample.repeat("/price/7", 100);
			assertThat(sample.output()).containsPattern("Event loops are blocked .*Prices.find");
			assertThat(blockingQueries()).hasSize(1);
		});
		JsonNode query = blockingQueries().get(0);
		assertThat(query.get("routes")).hasToString("[\"GET /price/{id}\"]");
		String[] entry = {
				" ms a second (io) at %s [culprit %s]".formatted(query.get("frame").asString(),
						query.get("id").asString()),
				"Route: GET /price/{id}", "Calling: " + query.get("operation").asString() };
		assertThat(sample.output()).contains(entry);
		assertThat(Path.of("../README.md")).content().contains(entry);
	}

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void stoppedProcessBlamesNobody() throws Exception {
		try (SampleProcess stopped = new SampleProcess("--sample.traffic=false",
				"--loopmonitor.stall.threshold=400ms")) {
			stopped.get("/regex?ms=1");
			stopped.endpoint();
			// The signal must land in a span, and each span is far below the threshold.
			await().atMost(Duration.ofMinutes(2)).until(() -> {
				Instant start = Instant.now();
				CompletableFuture<String> request = stopped.getLater("/regex?ms=150");
				Thread.sleep(60);
				new ProcessBuilder("sh", "-c", "kill -STOP $0; sleep 1.5; kill -CONT $0", "" + stopped.pid()).start()
					.waitFor();
				request.join();
				Thread.sleep(500);
				List<JsonNode> stalls = stopped.endpoint()
					.get("stalls")
					.valueStream()
					.filter((stall) -> Instant.parse(stall.get("start").asString()).isAfter(start)
							&& stall.get("seconds").asDouble() > 1.4)
					.toList();
				assertThat(stalls).allSatisfy((stall) -> {
					assertThat(stall.get("frame").isNull()).as("%s", stall).isTrue();
					assertThat(stall.get("culprit").isNull()).isTrue();
				});
				return stalls.stream().anyMatch((stall) -> stall.get("cause").asString().equals("paused"));
			});
		}
	}

	private static List<JsonNode> blockingQueries() {
		return sample.endpoint()
			.at("/profile/hotspots")
			.valueStream()
			.filter((spot) -> spot.get("frame").asString().contains("Prices.find(")
					&& spot.get("cause").asString().equals("io"))
			.toList();
	}

	private static JsonNode bucket(String below) {
		return sample.endpoint()
			.at("/groups/0/histogram")
			.valueStream()
			.filter((bucket) -> bucket.get("below").asString().equals(below))
			.findFirst()
			.orElseThrow();
	}

	private static double value(String scrape, String series) {
		return scrape.lines()
			.filter((line) -> line.startsWith(series + " "))
			.mapToDouble((line) -> Double.parseDouble(line.substring(series.length() + 1)))
			.findFirst()
			.orElseThrow(() -> new AssertionError("No " + series + " in\n" + scrape));
	}

}
