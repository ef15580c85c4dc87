package dev.loopmonitor.autoconfigure.loop;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.stall.Stall;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import shop.ShopApplication;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The shop, started as a real application on a free loopback port. */
public final class RunningShop implements AutoCloseable {

	public static final Duration PATIENCE = Duration.ofSeconds(90);

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	public final ConfigurableApplicationContext context;

	public RunningShop(String... properties) {
		this(builder().properties(properties));
	}

	public RunningShop(SpringApplicationBuilder builder) {
		this.context = builder.run();
	}

	public static SpringApplicationBuilder builder(Class<?>... more) {
		return new SpringApplicationBuilder(ShopApplication.class).sources(more)
			.web(WebApplicationType.REACTIVE)
			.registerShutdownHook(false)
			.properties("server.address=127.0.0.1", "server.port=0", "spring.main.banner-mode=off",
					"server.shutdown=immediate", "spring.reactor.netty.shutdown-quiet-period=0s",
					"management.endpoints.web.exposure.include=health,loopmonitor,prometheus");
	}

	public LoopMonitor monitor() {
		return this.context.getBean(LoopMonitor.class);
	}

	public String url(String path) {
		String port = path.startsWith("/actuator") ? "${local.management.port:${local.server.port}}"
				: "${local.server.port}";
		return "http://127.0.0.1:" + this.context.getEnvironment().resolveRequiredPlaceholders(port) + path;
	}

	public CompletableFuture<HttpResponse<String>> send(String path) {
		return CLIENT.sendAsync(HttpRequest.newBuilder(URI.create(url(path))).timeout(PATIENCE).build(),
				HttpResponse.BodyHandlers.ofString());
	}

	public CompletableFuture<HttpResponse<String>> send(String method, String path, String json) {
		return CLIENT.sendAsync(HttpRequest.newBuilder(URI.create(url(path)))
			.method(method, HttpRequest.BodyPublishers.ofString(json))
			.header("Content-Type", "application/json")
			.timeout(PATIENCE)
			.build(), HttpResponse.BodyHandlers.ofString());
	}

	public String get(String path) {
		HttpResponse<String> response = send(path).join();
		assertThat(response.statusCode()).as("%s gave %s", path, response.body()).isEqualTo(200);
		return response.body();
	}

	public JsonNode endpoint() {
		return JsonMapper.shared().readTree(get("/actuator/loopmonitor"));
	}

	public Stall awaitStall(Predicate<Stall> wanted) {
		return await().atMost(PATIENCE)
			.until(() -> monitor().snapshot().stalls(), (stalls) -> stalls.stream().anyMatch(wanted))
			.stream()
			.filter(wanted)
			.findFirst()
			.orElseThrow();
	}

	@Override
	public void close() {
		this.context.close();
	}

}
