package dev.loopmonitor.sample.tour;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.test.annotation.DirtiesContext;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.awaitility.Awaitility.await;

/** The page at the root, through the links and forms that it shows. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
		properties = { "sample.traffic=false", "spring.reactor.netty.shutdown-quiet-period=0s" })
@DirtiesContext
class PageTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final HttpClient http = HttpClient.newBuilder()
		.version(HttpClient.Version.HTTP_1_1)
		.followRedirects(HttpClient.Redirect.NORMAL)
		.build();

	@Autowired
	private MeterRegistry meters;

	@LocalServerPort
	private int port;

	@AfterEach
	void stopAll() throws Exception {
		assertThat(send("POST", "/faults/stop").body()).contains("No fault is running").doesNotContain("Stop: ");
	}

	@Test
	void faultRepeatsFromItsStartToItsStop() throws Exception {
		send("POST", "/faults/price/start");
		assertThat(send("POST", "/faults/price/start").body()).contains("1 fault is running", "Stop: Short query");
		long before = answered("/price/{id}");
		await().atMost(PATIENCE).until(() -> answered("/price/{id}") > before + 10);
		assertThat(send("POST", "/faults/price/stop").body()).contains("No fault is running", "Start: Short query");
		long[] last = { -1 };
		await().atMost(PATIENCE).pollInterval(Duration.ofMillis(400)).until(() -> {
			long earlier = last[0];
			last[0] = answered("/price/{id}");
			return last[0] == earlier;
		});
	}

	@Test
	void everyButtonStartsARouteThatAnswers() throws Exception {
		List<String> starts = matches("action=\"([^\"]+/start)\"");
		assertThat(starts).hasSameSizeAs(Load.values());
		for (String start : starts) {
			assertThat(send("POST", start).body()).contains(start.replace("/start", "/stop"));
		}
		for (Load load : Load.values()) {
			String route = URI.create(load.uri).getPath().replace("/1", "/{id}");
			await(route).atMost(PATIENCE).until(() -> answered(route) > 0);
		}
	}

	@Test
	void linksToTheDashboard() throws Exception {
		assertThat(send("GET", matches("<a href=\"([^\"]+)\"").get(0)).body()).contains("id=\"verdict\"");
		assertThat(new Addresses(new MockEnvironment().withProperty("local.server.port", "8080")
			.withProperty("local.management.port", "8081")
			.withProperty("management.endpoints.web.base-path", "/")).dashboardLink("localhost"))
			.isEqualTo("//localhost:8081/loopmonitor/dashboard");
	}

	@Test
	void unknownFaultsAreRefused() throws Exception {
		assertThat(send("POST", "/faults/typo/start").statusCode()).isEqualTo(404);
		assertThat(send("GET", "/faults/price/start").statusCode()).isEqualTo(405);
		MockEnvironment environment = new MockEnvironment().withProperty("sample.faults", "price, typo");
		assertThatException().isThrownBy(() -> new Tour(environment, null, null, null))
			.withMessageContaining("sample.faults");
	}

	private long answered(String route) {
		return this.meters.find("http.server.requests")
			.tags("uri", route, "status", "200")
			.timers()
			.stream()
			.mapToLong(Timer::count)
			.sum();
	}

	private List<String> matches(String regex) throws Exception {
		return Pattern.compile(regex)
			.matcher(send("GET", "/").body())
			.results()
			.map((match) -> match.group(1))
			.toList();
	}

	private HttpResponse<String> send(String method, String path) throws Exception {
		return this.http.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + this.port + path))
			.method(method, HttpRequest.BodyPublishers.noBody())
			.timeout(PATIENCE)
			.build(), HttpResponse.BodyHandlers.ofString());
	}

}
