package dev.loopmonitor.autoconfigure.loop;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.stall.Attribution;
import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.reactive.function.server.HandlerStrategies;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;
import shop.PassingOn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Samples a real server whose time goes to Spring, Jackson, Reactor and Netty. */
class FrameworkWorkTests {

	private static final int SAMPLES = 100;

	private static final List<Map<String, Object>> ROWS = Collections.nCopies(100_000,
			Map.of("subject", "row", "amount", 1 / 7.0));

	private static final LoopResources serverLoop = LoopResources.create("framework-server", 1, true);

	private static final LoopResources clientLoop = LoopResources.create("framework-client", 1, true);

	private static final CompletableFuture<Thread> serverThread = new CompletableFuture<>();

	private static LoopMonitor monitor;

	private static DisposableServer server;

	@BeforeAll
	static void start() {
		monitor = LoopMonitor.builder().applicationPackages(List.of("shop")).build();
		RouterFunctions.Builder routes = RouterFunctions.route()
			.GET("/rows", (request) -> ServerResponse.ok().bodyValue(ROWS))
			.GET("/stream",
					(request) -> ServerResponse.ok()
						.contentType(MediaType.APPLICATION_NDJSON)
						.body(Flux.fromIterable(ROWS), Map.class));
		for (int i = 0; i < 10_000; i++) {
			routes.GET("/service" + i + "/**", (request) -> ServerResponse.ok().build());
		}
		server = HttpServer.create()
			.host("127.0.0.1")
			.port(0)
			.runOn(serverLoop)
			.doOnConnection((connection) -> serverThread.complete(Thread.currentThread()))
			.handle(new ReactorHttpHandlerAdapter(RouterFunctions.toHttpHandler(routes.build(),
					HandlerStrategies.builder().webFilter(new PassingOn()).build())))
			.bindNow();
	}

	@AfterAll
	static void stop() {
		server.disposeNow();
		serverLoop.disposeLater(Duration.ZERO, Duration.ofSeconds(5)).block();
		clientLoop.disposeLater(Duration.ZERO, Duration.ofSeconds(5)).block();
		monitor.close();
	}

	/**
	 * Returns how many samples each method gets, of those in which some code is named.
	 */
	private Map<String, Long> sample(String path) {
		HttpClient client = HttpClient.newConnection().runOn(clientLoop).host("127.0.0.1").port(server.port());
		Disposable load = client.get().uri(path).responseContent().then().repeat().subscribe();
		List<String> methods = new ArrayList<>();
		try {
			await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(3)).pollInSameThread().until(() -> {
				if (serverThread.isDone()) {
					Attribution found = monitor.reader().attribute(serverThread.get().getStackTrace(), Cause.CPU);
					if (found.frame() != null && !found.classLoading()) {
						methods.add(found.frame().substring(0, found.frame().indexOf('(')));
					}
				}
				return methods.size() >= SAMPLES;
			});
		}
		finally {
			load.dispose();
		}
		// The next test must not sample what is left of this one's request.
		client.get().uri("/service0/x").responseContent().blockLast(Duration.ofMinutes(1));
		return methods.stream().collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
	}

	private static String commonest(Map<String, Long> methods) {
		return Collections.max(methods.entrySet(), Map.Entry.comparingByValue()).getKey();
	}

	@Test
	void encoderIsNamedUnderASubscriberOnEveryOperator() {
		Hooks.onEachOperator("carrier", Operators.lift((source, next) -> new PassingOn.Carrier<>(next)));
		try {
			Map<String, Long> methods = sample("/rows");
			assertThat(commonest(methods)).as("%s", methods).endsWith("JacksonEncoder.encodeValue");
		}
		finally {
			Hooks.resetOnEachOperator("carrier");
		}
	}

	@Test
	void streamGoesToWritingAndEncoding() {
		Map<String, Long> methods = sample("/stream");
		assertThat(methods).containsKey("reactor.netty.channel.MonoSendMany$SendManyInner.run");
		assertThat(commonest(methods)).as("%s", methods).containsAnyOf("MonoSendMany", "encodeStreamingValue");
		assertThat(methods.keySet()).noneMatch((method) -> method.matches(".*(WriteBarrier|MonoFlatMap|Operators).*"));
	}

	@Test
	void manyRoutesGoToSpringsMatching() {
		Map<String, Long> methods = sample("/service9999/x");
		assertThat(commonest(methods)).as("%s", methods).endsWith("DefaultRouterFunction.route");
	}

	@Test
	void webFilterIsNotNamedForItsChain() {
		List<Attribution> found = new ArrayList<>();
		new PassingOn().filter(null, new RecordingFilterChain(found)).block();
		assertThat(found).singleElement().extracting(Attribution::application).isEqualTo(false);
	}

	private record RecordingFilterChain(List<Attribution> found) implements WebFilterChain {

		@Override
		public Mono<Void> filter(ServerWebExchange exchange) {
			this.found.add(monitor.reader().attribute(new Throwable().getStackTrace(), Cause.CPU));
			return Mono.empty();
		}

	}

}
