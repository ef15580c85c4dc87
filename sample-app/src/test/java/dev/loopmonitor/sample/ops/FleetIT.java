package dev.loopmonitor.sample.ops;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.loopmonitor.sample.SampleProcess;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

/**
 * Two instances of the sample under a real Prometheus. The tests are steps of one story.
 */
@Tag("external")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FleetIT {

	private static final String WAITING = "loopmonitor_stall_time_seconds_total{cause='waiting'}";

	private static final SampleProcess[] samples = new SampleProcess[2];

	private static final int[] ports = new int[2];

	private static PrometheusProcess prometheus;

	@BeforeAll
	static void startFleet(@TempDir Path directory) throws IOException {
		ports[0] = PrometheusProcess.freePort();
		ports[1] = PrometheusProcess.freePort();
		prometheus = new PrometheusProcess(directory, List.of(instance(0), instance(1)));
		CompletableFuture
			.allOf(CompletableFuture.runAsync(() -> start(0), (task) -> new Thread(task).start()),
					CompletableFuture.runAsync(() -> start(1), (task) -> new Thread(task).start()))
			.join();
		eventually(() -> assertThat(prometheus.value("sum(up)")).isEqualTo(2));
	}

	// With a loop of its own for scrapes, none of them waits behind a planted stall.
	private static void start(int index) {
		try {
			samples[index] = new SampleProcess("-XX:TieredStopAtLevel=1", "--sample.traffic=false",
					"--management.server.address=127.0.0.1", "--management.server.port=" + ports[index],
					"--loopmonitor.management.own-loop=true");
			samples[index].get("/block?ms=1");
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@AfterAll
	static void stopFleet() throws Exception {
		for (AutoCloseable process : new AutoCloseable[] { prometheus, samples[0], samples[1] }) {
			if (process != null) {
				process.close();
			}
		}
	}

	@Test
	@Order(1)
	void aPlantedStallPagesForItsInstanceAlone() {
		assertThat(fired("EventLoopStalling")).isEmpty();
		samples[1].get("/block?ms=400");
		eventually(() -> {
			samples[0].get("/block?ms=5000");
			assertThat(fired("EventLoopStalling")).contains(instance(0));
			assertThat(fired("EventLoopStuck")).contains(instance(0));
		});
		assertThat(fired("EventLoopStuck")).containsExactly(instance(0));
	}

	@Test
	@Order(2)
	void sumsOverInstancesAgreeWithTheEndpoints() {
		eventually(() -> {
			Predicate<JsonNode> waiting = (stall) -> stall.path("cause").asString().equals("waiting");
			List<JsonNode> stalls = endpoints("stalls").filter(waiting).toList();
			assertThat(stalls).hasSizeGreaterThan(1);
			assertThat(prometheus.value("sum(loopmonitor_stalls_total{cause='waiting'})")).isEqualTo(stalls.size());
			assertThat(prometheus.value("sum(" + WAITING + ")")).isCloseTo(sum(stalls.stream(), "seconds"),
					within(0.01));
			assertThat(prometheus.value("sum(loopmonitor_spans_total{group='reactor-http'})"))
				.isEqualTo(sum(serverBuckets(), "count"));
			assertThat(prometheus.value("sum(loopmonitor_span_time_seconds_total{group='reactor-http'})"))
				.isCloseTo(sum(serverBuckets(), "seconds"), within(0.01));
			assertThat(prometheus.value("sum(loopmonitor_span_duration_seconds_sum{group='reactor-http'})"))
				.isCloseTo(sum(serverBuckets(), "seconds"), within(0.01));
			assertThat(rankedTime()).isCloseTo(sum(endpoints("culprits").filter(FleetIT::isBlock), "totalSeconds"),
					within(0.01));
		});
	}

	@Test
	@Order(3)
	void ourMetricsPassTheLint() throws Exception {
		String ours = samples[0].scrape()
			.lines()
			.filter((line) -> line.matches("(# \\w+ )?loopmonitor_.*"))
			.collect(Collectors.joining("\n", "", "\n"));
		assertThat(ours).contains("loopmonitor_span_duration_seconds_bucket", "loopmonitor_culprit_code");
		assertThat(Promtool.run(ours, "check", "metrics")).isEmpty();
	}

	@Test
	@Order(4)
	void anInstanceThatStopsAnsweringPagesAndItsCulpritStillResolves() {
		String id = endpoints("culprits").filter(FleetIT::isBlock).findFirst().orElseThrow().path("id").asString();
		samples[0].close();
		eventually(() -> assertThat(fired("EventLoopInstanceNotAnswering")).containsExactly(instance(0)));
		GrafanaDashboard dashboard = new GrafanaDashboard(prometheus);
		assertThat(dashboard.panel("Instances not answering").get(0).path("value").get(1).asString()).isEqualTo("1");
		assertThat(dashboard.panel("What code is this culprit?")).anySatisfy((row) -> {
			assertThat(row.path("metric").path("culprit").asString()).isEqualTo(id);
			assertThat(row.path("metric").path("frame").asString()).contains("FaultController.block(");
			assertThat(row.path("value").get(1).asString()).as("instances").isEqualTo("2");
		});
	}

	@Test
	@Order(5)
	void aRestartGivesNoFalseRate() {
		double rankedBefore = rankedTime();
		String waiting = WAITING.replace("}", ", group='reactor-http', instance='" + instance(0) + "'}");
		List<JsonNode> history = List.copyOf(prometheus.query(waiting + "[10m]").get(0).path("values").values());
		double last = history.get(history.size() - 1).get(0).asDouble();
		start(0);
		eventually(() -> assertThat(prometheus.value(waiting)).isLessThan(1));
		// The range reaches back to the last sample of the old process, and no further.
		long now = System.currentTimeMillis();
		String range = "[" + (now - Math.round(last * 1000) + 100) + "ms] @ " + BigDecimal.valueOf(now, 3);
		assertThat(prometheus.value("resets(" + waiting + range + ")")).isOne();
		assertThat(prometheus.value("increase(" + waiting + range + ")")).isBetween(0.0, 1.0);
		assertThat(rankedTime()).isCloseTo(rankedBefore, within(0.2));

		samples[0].get("/block?ms=700");
		eventually(() -> {
			double sinceRestart = sum(samples[0].endpoint().path("culprits").valueStream().filter(FleetIT::isBlock),
					"totalSeconds");
			assertThat(sinceRestart).isGreaterThanOrEqualTo(0.7);
			assertThat(rankedTime()).isCloseTo(rankedBefore + sinceRestart, within(0.01));
		});
	}

	@Test
	@Order(6)
	void aShortQueryRaisesTheBlockedShareAndIsRankedWithItsLine() {
		eventually(() -> {
			samples[1].repeat("/price/7", 200);
			assertThat(prometheus.query("ALERTS{alertname='EventLoopBlocked', instance='" + instance(1) + "'}"))
				.hasSize(1);
			assertThat(new GrafanaDashboard(prometheus).panel("Top hot spots")).anySatisfy((row) -> {
				assertThat(row.at("/metric/frame").asString("")).contains("Prices.find(");
				assertThat(row.at("/metric/cause").asString("")).isEqualTo("io");
				assertThat(row.at("/metric/route").asString("")).isEqualTo("GET /price/{id}");
			});
		});
		// This line is a culprit and a hot spot, and each ranking must have it once.
		GrafanaDashboard dashboard = new GrafanaDashboard(prometheus);
		for (String panel : List.of("Top hot spots", "Top culprits")) {
			assertThat(dashboard.panel(panel)).filteredOn((row) -> isBlock(row.path("metric"))).hasSize(1);
		}
	}

	@Test
	@Order(7)
	void everyQueryOfTheDashboardReturnsData() {
		GrafanaDashboard dashboard = new GrafanaDashboard(prometheus);
		eventually(() -> assertThat(dashboard.targets()).isNotEmpty()
			.allSatisfy((target) -> assertThat(dashboard.run(target).toString()).as(target.path("expr").asString())
				.containsPattern(",\"\\d[\\d.e+-]*\"]")));
	}

	private static String instance(int index) {
		return "127.0.0.1:" + ports[index];
	}

	/** Returns the instances for which an alert has fired so far. */
	private static List<String> fired(String alert) {
		return prometheus
			.query("count by (instance) (count_over_time(ALERTS{alertstate='firing', alertname='" + alert + "'}[10m]))")
			.stream()
			.map((series) -> series.path("metric").path("instance").asString())
			.toList();
	}

	/** Returns the time that the dashboard charges to the route that blocks. */
	private static double rankedTime() {
		List<JsonNode> rows = new GrafanaDashboard(prometheus).panel("Top culprits")
			.stream()
			.filter((row) -> isBlock(row.path("metric")))
			.toList();
		assertThat(rows).hasSize(1);
		return Double.parseDouble(rows.get(0).path("value").get(1).asString());
	}

	private static boolean isBlock(JsonNode culprit) {
		return culprit.path("frame").asString("").contains("FaultController.block(")
				&& culprit.path("cause").asString().equals("waiting");
	}

	private static Stream<JsonNode> endpoints(String list) {
		return Stream.of(samples).flatMap((sample) -> sample.endpoint().path(list).valueStream());
	}

	private static Stream<JsonNode> serverBuckets() {
		return endpoints("groups").filter((group) -> group.path("name").asString().equals("reactor-http"))
			.flatMap((group) -> group.path("histogram").valueStream());
	}

	private static double sum(Stream<JsonNode> nodes, String field) {
		return nodes.mapToDouble((node) -> node.path(field).asDouble()).sum();
	}

	private static void eventually(ThrowingRunnable assertion) {
		await().atMost(Duration.ofSeconds(90)).pollInterval(Duration.ofMillis(300)).untilAsserted(assertion);
	}

}
