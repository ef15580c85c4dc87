package dev.loopmonitor.requests;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

import depot.Order;
import dev.loopmonitor.loop.stall.RouteTime;
import dev.loopmonitor.loop.stall.Stall;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

/** A stall gets the route and trace of the request for which its code worked. */
class GuiltyRequestTests {

	private static final int MILLIS = 300;

	private static OtlpReceiver collector;

	private static RunningDepot depot;

	@BeforeAll
	static void start() throws IOException {
		collector = new OtlpReceiver();
		depot = new RunningDepot(List.of(), collector.properties()).warmUp(RunningDepot.PLACES);
	}

	@AfterAll
	static void stop() {
		depot.close();
		collector.close();
	}

	@BeforeEach
	void settle() throws InterruptedException {
		depot.settle();
	}

	static Stream<Arguments> places() {
		return RunningDepot.PLACES.stream()
			.flatMap((place) -> Stream.of(Arguments.of(place, HttpProtocol.HTTP11),
					Arguments.of(place, HttpProtocol.H2C)));
	}

	@ParameterizedTest
	@MethodSource("places")
	void stallHasItsRouteAndTrace(String place, HttpProtocol protocol) {
		Order order = RunningDepot.order(place, MILLIS);
		depot.call(protocol, order);
		Stall stall = depot.stallOf(order);
		assertThat(stall.route()).as(stall.report()).isEqualTo(order.route());
		assertThat(stall.triggeredBy()).isNull();
		assertThat(stall.traceId()).isEqualTo(order.traceId());
		assertThat(stall.spanId()).isEqualTo(collector.spanId(order.traceId()));
		assertThat(stall.report()).doesNotContain("secret");
		Map<String, String> tags = collector.tags(order.traceId());
		// A cancelled request's span ends before its clean-up runs.
		if (!"cancel".equals(place)) {
			assertThat(tags).contains(entry("stall.culprit", stall.culprit()), entry("stall.frame", stall.frame()),
					entry("stall.cause", "waiting"));
			assertThat(Double.parseDouble(tags.get("stall.seconds"))).isBetween(MILLIS / 1e3, stall.seconds() + 0.001);
		}
		assertThat(tags).doesNotContainEntry("delay.culprit", stall.culprit());
	}

	@Test
	void webSocketMessageHasTheRouteThatOpenedTheSocket() {
		Order order = RunningDepot.order("socket", MILLIS);
		RunningDepot.traced(depot.client(HttpProtocol.HTTP11), order)
			.websocket()
			.uri(RunningDepot.uri(order))
			.handle((in, out) -> out
				.sendString(Flux.just(order.traceId() + " 0", order.traceId() + " " + MILLIS)
					.delayElements(Duration.ofMillis(200), Schedulers.boundedElastic()))
				.then()
				.and(in.receive().take(2)))
			.blockLast(RunningDepot.PATIENCE);
		Stall stall = depot.stallOf(order);
		assertThat(stall.route()).as(stall.report()).isEqualTo("GET /socket/{id}");
		assertThat(stall.traceId()).isEqualTo(order.traceId());
	}

	@ParameterizedTest
	@EnumSource(names = { "HTTP11", "H2C" })
	void compressingHasItsRoute(HttpProtocol protocol) throws InterruptedException {
		RunningDepot.send(depot.client(protocol).compress(true), RunningDepot.order("compress", 0))
			.block(RunningDepot.PATIENCE);
		depot.settle();
		Order order = RunningDepot.order("compress", 0);
		RunningDepot.send(depot.client(protocol).compress(true), order).block(RunningDepot.PATIENCE);
		await().untilAsserted(() -> assertThat(depot.stalls).anySatisfy((stall) -> {
			assertThat(stall.stack().toString()).contains("Deflater");
			assertThat(stall.route()).isEqualTo(order.route());
			assertThat(stall.traceId()).isEqualTo(order.traceId());
		}));
	}

	@ParameterizedTest
	@ValueSource(strings = { "rows", "rowStream" })
	void timeInSpringsEncodersHasItsRoute(String place) {
		Order order = RunningDepot.order(place, 0);
		await().atMost(RunningDepot.PATIENCE.multipliedBy(2)).untilAsserted(() -> {
			depot.call(HttpProtocol.HTTP11, order);
			assertThat(depot.monitor.snapshot().profile().hotspots()).anySatisfy((hotspot) -> {
				assertThat(hotspot.frame()).containsAnyOf("Jackson", "MonoSendMany");
				assertThat(hotspot.routes()).map(RouteTime::route).contains(order.route());
			});
		});
	}

	@ParameterizedTest
	@ValueSource(strings = { "sink", "future" })
	void requestThatOnlyTriggersTheCodeIsNotItsRoute(String place) {
		Order order = RunningDepot.order(place, MILLIS);
		List<Order> triggers = publishUntilServed(order);
		Stall stall = depot.stallOf(order);
		assertThat(stall.frame()).startsWith("depot.Work.sleep");
		assertThat(stall.route()).as(stall.report()).isNull();
		assertThat(stall.trace()).isNull();
		assertThat(stall.triggeredBy()).isEqualTo("GET /publish/{id}");
		triggers.forEach((trigger) -> assertThat(collector.tags(trigger.traceId())).doesNotContainKey("stall.cause"));
	}

	@Test
	void taskBehindASharedSourceBelongsToItsSubscriber() {
		Order order = RunningDepot.order("sinkOnScheduler", MILLIS);
		publishUntilServed(order);
		Stall stall = depot.stallOf(order);
		assertThat(stall.route()).as(stall.report()).isEqualTo(order.route());
		assertThat(stall.traceId()).isEqualTo(order.traceId());
	}

	private static List<Order> publishUntilServed(Order order) {
		CompletableFuture<Void> reply = RunningDepot.send(depot.client(HttpProtocol.HTTP11), order).toFuture();
		List<Order> triggers = new ArrayList<>();
		await().atMost(RunningDepot.PATIENCE).until(() -> {
			triggers.add(RunningDepot.order("publish", 0));
			depot.call(HttpProtocol.HTTP11, triggers.get(triggers.size() - 1));
			return reply.isDone();
		});
		return triggers;
	}

	@Test
	void requestThatLoadsACacheIsNotBlamedForOneThatWaitsForIt() {
		Order loader = RunningDepot.order("cacheLoader", 0);
		Order order = RunningDepot.order("cache", MILLIS);
		HttpClient client = depot.client(HttpProtocol.HTTP11);
		Duration usual = depot.slowReply;
		depot.slowReply = Duration.ofSeconds(2);
		Mono.when(RunningDepot.send(client, loader),
				Mono.delay(Duration.ofMillis(500), Schedulers.boundedElastic()).then(RunningDepot.send(client, order)))
			.doOnTerminate(() -> depot.slowReply = usual)
			.block(RunningDepot.PATIENCE);
		Stall stall = depot.stallOf(order);
		assertThat(stall.route()).as(stall.report()).isNull();
		assertThat(stall.trace()).isNull();
		assertThat(stall.triggeredBy()).isIn(loader.route(), order.route());
		assertThat(collector.tags(loader.traceId())).doesNotContainKey("stall.cause");
	}

	@Test
	void traceIsInTheEndpointTheFlightRecordingAndAnExemplar(@TempDir Path folder) throws Exception {
		Order order = RunningDepot.order("functional", MILLIS);
		// A first scrape loads classes, and that stall would be the latest exemplar.
		depot.get("/actuator/prometheus", "application/openmetrics-text; version=1.0.0");
		Path file = folder.resolve("stalls.jfr");
		try (Recording recording = new Recording()) {
			recording.enable("dev.loopmonitor.Stall");
			recording.start();
			depot.settle();
			depot.call(HttpProtocol.HTTP11, order);
			depot.stallOf(order);
			depot.monitor.catchUp(RunningDepot.PATIENCE);
			recording.dump(file);
		}
		String spanId = collector.spanId(order.traceId());
		assertThat(RecordingFile.readAllEvents(file)).anySatisfy((event) -> {
			assertThat(event.getString("traceId")).isEqualTo(order.traceId());
			assertThat(event.getString("spanId")).isEqualTo(spanId);
		});
		assertThat(depot.get("/actuator/prometheus", "application/openmetrics-text; version=1.0.0")
			.lines()
			.filter((line) -> line.startsWith("loopmonitor_span_duration_seconds_bucket") && line.contains("#")))
			.anySatisfy((line) -> assertThat(line).contains("trace_id=\"" + order.traceId() + "\"",
					"span_id=\"" + spanId + "\""));
		JsonNode stalls = JsonMapper.shared()
			.readTree(depot.get("/actuator/loopmonitor", "application/json"))
			.get("stalls");
		assertThat(stalls.values()).anySatisfy((stall) -> {
			assertThat(stall.get("traceId").asString("")).isEqualTo(order.traceId());
			assertThat(stall.get("spanId").asString("")).isEqualTo(spanId);
			assertThat(stall.get("triggeredBy").isNull()).isTrue();
			assertThat(stall.get("delayedRequests").asInt()).isZero();
		});
	}

}
