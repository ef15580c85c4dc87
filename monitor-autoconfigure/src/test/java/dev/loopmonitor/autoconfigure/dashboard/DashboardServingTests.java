package dev.loopmonitor.autoconfigure.dashboard;

import java.net.http.HttpResponse;
import java.time.Duration;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What a real server gives out below the endpoint, and what it does not. */
class DashboardServingTests {

	private static final String ENDPOINT = "/actuator/loopmonitor";

	private static Server server;

	@BeforeAll
	static void start() {
		server = new Server(Server.EXPOSED, "spring.application.name=<b>shop</b>",
				"loopmonitor.dashboard.trace-url=https://tracing.invalid/{traceId}",
				"management.endpoint.loopmonitor.access=read-only",
				"management.endpoint.loopmonitor.cache.time-to-live=1s",
				"spring.jackson.property-naming-strategy=SNAKE_CASE",
				"spring.jackson.default-property-inclusion=non_empty");
	}

	@AfterAll
	static void stop() {
		server.close();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			dashboard      | text/html        | text/html;charset=UTF-8       | <title>Loop Monitor</title>
			dashboard      | */*              | text/html;charset=UTF-8       | default-src 'none'
			dashboard/     | text/html        | text/html;charset=UTF-8       | src="../dashboard.js"
			dashboard/     | */*              | text/html;charset=UTF-8       | href="data:image
			dashboard.css  | text/css         | text/css;charset=UTF-8        | .u-over
			dashboard.js   | */*              | text/javascript;charset=UTF-8 | Permission is hereby granted
			dashboard.js   | */*              | text/javascript;charset=UTF-8 | Permission to use, copy, modify
			dashboard.json | application/json | application/json              | "application":"<b>shop</b>"
			dashboard.json | text/html        | application/json              | "intervalSeconds":2.0
			""")
	void eachPartHasItsOwnType(String name, String accept, String type, String content) {
		HttpResponse<String> response = server.get(ENDPOINT + "/" + name, "Accept", accept);
		assertThat(response.statusCode()).isEqualTo(200);
		assertThat(response.headers().firstValue("Content-Type")).hasValue(type);
		assertThat(response.body()).contains(content);
	}

	@Test
	void theEndpointItselfStillAnswers() {
		assertThat(json(ENDPOINT).has("culprits")).isTrue();
		assertThat(server.get(ENDPOINT, "Accept", "text/html,application/xml;q=0.9,*/*;q=0.8").body())
			.as("in a browser")
			.contains("\"culprits\"");
	}

	@Test
	void theHistoryFillsAndGoesOnFromACursor() {
		JsonNode first = historyWithPoints("");
		assertThat(first.get("whole").asBoolean()).isTrue();
		assertThat(first.get("limits")).hasToString("[0.001,0.01,0.1,1.0,10.0]");
		JsonNode next = historyWithPoints(first.get("cursor").asString());
		assertThat(next.get("whole").asBoolean()).isFalse();
		assertThat(first.findValuesAsString("to")).doesNotContainAnyElementsOf(next.findValuesAsString("to"));
		assertThat(next.at("/points/0/groups/0/seconds")).hasSize(6);
	}

	@Test
	void theApplicationsJsonSettingsDoNotChangeTheData() {
		JsonNode data = json(ENDPOINT + "/dashboard.json");
		assertThat(data.get("traceUrl").asString()).isEqualTo("https://tracing.invalid/{traceId}");
		assertThat(data.at("/report/unwatched").isArray()).isTrue();
		assertThat(data.at("/report/groups/0/skew").isMissingNode()).isFalse();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/private.txt", "/..%2Fdashboard%2Fprivate.txt", "/%2e%2e%2fdashboard%2fprivate.txt",
			"/..%252Fdashboard%252Fprivate.txt", "/..%5Cdashboard%5Cprivate.txt", "/dashboard/../private.txt",
			"/dashboard%00private.txt", "/Asset.class", "/main.js", "/dashboard.html", "/DASHBOARD", "/",
			"/private.txt/", "/dashboard.js/", "/profile/", "/dashboard/dashboard" })
	void noRequestReadsAnotherResource(String path) {
		assertThat(new ClassPathResource("private.txt", Asset.class).exists()).isTrue();
		HttpResponse<String> response = server.get(ENDPOINT + path);
		assertThat(response.statusCode()).isIn(400, 404);
		assertThat(response.body()).doesNotContain("private-to-the-application");
	}

	// Whether the path or the query fills the selector is up to Actuator.
	@ParameterizedTest
	@ValueSource(strings = { "private.txt", "../dashboard/private.txt", "dashboard&file=private.txt",
			"classpath:dev/loopmonitor/autoconfigure/dashboard/private.txt" })
	void noQueryReadsAnotherResource(String file) {
		assertThat(server.get(ENDPOINT + "/dashboard?file=" + file).body()).isIn("",
				server.get(ENDPOINT + "/dashboard").body());
	}

	@ParameterizedTest
	@ValueSource(strings = { "/webjars/uplot/1.6.30/dist/uPlot.iife.min.js", "/dashboard.html", "/dashboard.css",
			"/dev/loopmonitor/autoconfigure/dashboard/dashboard.html" })
	void nothingIsAddedToTheApplicationsOwnPaths(String path) {
		assertThat(server.get(path).statusCode()).isEqualTo(404);
	}

	private static JsonNode historyWithPoints(String cursor) {
		return await().atMost(Duration.ofMinutes(1))
			.until(() -> json(ENDPOINT + "/dashboard.json?after=" + cursor).get("history"),
					(history) -> !history.get("points").isEmpty());
	}

	private static JsonNode json(String path) {
		return JsonMapper.shared().readTree(server.get(path).body());
	}

}
