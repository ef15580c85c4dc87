package dev.loopmonitor.autoconfigure.reactor;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** With Spring Security's defaults, handlers run on Reactor's schedulers. */
class SpringSecurityTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private static final String PARALLEL = "parallel-";

	private static final String[] PASSWORD = { "Authorization",
			"Basic " + HttpHeaders.encodeBasicAuth("ada", "secret", StandardCharsets.UTF_8) };

	private static final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private static ConfigurableApplicationContext context;

	private static LoopMonitor monitor;

	@BeforeAll
	static void start() {
		Schedulers.shutdownNow();
		context = new SpringApplicationBuilder(Secured.class)
			.properties("test.security=true", "server.address=127.0.0.1", "server.port=0", "server.shutdown=immediate",
					"spring.reactor.netty.shutdown-quiet-period=0s", "spring.main.web-application-type=reactive",
					"spring.main.banner-mode=off", "spring.security.user.name=ada",
					"spring.security.user.password=secret",
					"management.endpoints.web.exposure.include=loopmonitor,health", "loopmonitor.health.stuck-after=1s",
					"loopmonitor.schedulers.computing-threshold=20s")
			.run();
		monitor = context.getBean(LoopMonitor.class);
	}

	@AfterAll
	static void stop() {
		context.close();
		Schedulers.shutdownNow();
	}

	private static HttpResponse<String> get(String path, String... headers) {
		HttpRequest.Builder request = HttpRequest
			.newBuilder(
					URI.create("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path))
			.timeout(PATIENCE);
		return client
			.sendAsync(((headers.length > 0) ? request.headers(headers) : request).build(),
					HttpResponse.BodyHandlers.ofString())
			.join();
	}

	/**
	 * Calls a handler on the parallel scheduler, and returns the stalls that were charged
	 * to it. On a busy machine, Spring now and then leaves a request on the thread that
	 * it was on. The handler then does nothing, and only that request is repeated.
	 */
	private static List<Stall> stallsOf(String path, String... headers) throws InterruptedException {
		String thread = get(path, headers).body();
		for (int attempt = 1; attempt < 5 && !thread.startsWith(PARALLEL); attempt++) {
			thread = get(path, headers).body();
		}
		assertThat(thread).startsWith(PARALLEL);
		assertThat(monitor.settle(PATIENCE)).isTrue();
		// A first request also stalls its event loop, which loads classes for it.
		return monitor.snapshot()
			.stalls()
			.stream()
			.filter((stall) -> stall.loop().startsWith(PARALLEL) && ("GET " + path).equals(stall.route()))
			.toList();
	}

	@Test
	void anonymousSleepIsAStallOnParallel() throws InterruptedException {
		assertThat(stallsOf("/open/sleep")).singleElement().satisfies((stall) -> {
			assertThat(stall.summary()).startsWith("Scheduler thread parallel-")
				.contains("(waiting)", "Secured.sleep(");
		});
		JsonNode report = JsonMapper.shared().readTree(get("/actuator/loopmonitor").body());
		assertThat(report.path("groups")
			.valueStream()
			.map((group) -> group.path("name").asString() + " " + group.path("kind").asString()))
			.contains("parallel scheduler");
		assertThat(report.at("/groups/0/kind").asString()).isEqualTo("event-loop");
		assertThat(report.path("unwatched").findValuesAsString("name")).doesNotContain("parallel");
	}

	@Test
	void anonymousHashingIsNoStall() throws InterruptedException {
		assertThat(stallsOf("/open/hash")).isEmpty();
	}

	@Test
	void authenticatedSleepIsAStallAndHashingIsNone() throws InterruptedException {
		assertThat(get("/account/sleep").statusCode()).isEqualTo(401);
		assertThat(stallsOf("/account/sleep", PASSWORD)).singleElement()
			.extracting(Stall::summary)
			.asString()
			.contains("(waiting)", "Secured.accountSleep(");
		assertThat(stallsOf("/account/hash", PASSWORD)).isEmpty();
		// The password was checked there.
		await().untilAsserted(() -> assertThat(JsonMapper.shared()
			.readTree(get("/actuator/loopmonitor").body())
			.path("pools")
			.findValuesAsString("name")).contains("boundedElastic"));
	}

	@Test
	void healthIsDownWhileASchedulerIsStuck() {
		CountDownLatch release = new CountDownLatch(1);
		Schedulers.single().schedule(() -> Secured.await(release));
		await().atMost(PATIENCE).until(() -> get("/actuator/health").statusCode() == 503);
		release.countDown();
		await().atMost(PATIENCE).until(() -> get("/actuator/health").statusCode() == 200);
	}

	@EnableAutoConfiguration
	@RestController
	static class Secured {

		@Bean
		SecurityWebFilterChain access(ServerHttpSecurity http) {
			return http
				.authorizeExchange(
						(exchanges) -> exchanges.pathMatchers("/account/**").authenticated().anyExchange().permitAll())
				.httpBasic(Customizer.withDefaults())
				.build();
		}

		@GetMapping("/open/sleep")
		String sleep() throws InterruptedException {
			if (isOnParallel()) {
				Thread.sleep(600);
			}
			return Thread.currentThread().getName();
		}

		@GetMapping("/open/hash")
		String hash() {
			return Thread.currentThread().getName()
					+ (isOnParallel() ? new BCryptPasswordEncoder(11).encode("secret") : "");
		}

		@GetMapping("/account/sleep")
		String accountSleep() throws InterruptedException {
			if (isOnParallel()) {
				Thread.sleep(600);
			}
			return Thread.currentThread().getName();
		}

		@GetMapping("/account/hash")
		String accountHash() {
			return hash();
		}

		private static boolean isOnParallel() {
			return Thread.currentThread().getName().startsWith(PARALLEL);
		}

		static void await(CountDownLatch latch) {
			try {
				latch.await();
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
			}
		}

	}

}
