package dev.loopmonitor.compatibility;

import java.net.URI;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.WebSocket;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import reactor.core.publisher.Sinks;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Spring Cloud Gateway with the starter added and nothing else. */
class GatewayTests {

	private static final String ROUTE = "spring.cloud.gateway.server.webflux.routes[0].";

	private final Sinks.Many<String> events = Sinks.many().unicast().onBackpressureBuffer();

	private DisposableServer upstream;

	@BeforeEach
	void startUpstream() {
		this.upstream = HttpServer.create()
			.host("127.0.0.1")
			.port(0)
			.route((routes) -> routes
				.post("/echo", (request, response) -> response.sendString(request.receive().aggregate().asString()))
				.get("/events", (request, response) -> response.sse().sendString(this.events.asFlux()))
				.ws("/socket", (in, out) -> out.sendString(in.receive().asString().map((text) -> "re: " + text))))
			.bindNow();
	}

	@AfterEach
	void stopUpstream() {
		this.upstream.disposeNow();
	}

	@OnEachStack
	void proxiesAndNamesABlockingFilter(Cell cell) throws Exception {
		try (Application gateway = Application.start(cell, "gateway", ROUTE + "id=upstream",
				ROUTE + "uri=http://127.0.0.1:" + this.upstream.port(),
				ROUTE + "predicates[0]=Path=/echo,/events,/socket")) {
			String large = "0123456789".repeat(100_000);
			assertThat(gateway.post("/echo", large).equals(large)).as("a megabyte comes back whole").isTrue();
			streamsEachEventBeforeTheNextExists(gateway);
			relaysAWebSocket(gateway);
			// A refresh binds every properties bean again, ours too.
			gateway.post("/actuator/refresh", "{}");
			assertThat(gateway.post("/echo?block", "late")).isEqualTo("late");
			JsonNode stall = gateway.awaitBlame("com.example.gateway.BlockingFilter.filter");
			assertThat(stall.path("group").asString()).isEqualTo("reactor-http");
			assertThat(stall.path("route").asString()).isEqualTo("upstream");
			gateway.awaitGroup("reactor-http", "spans");
			assertThat(gateway.eventLoopGroups()).hasSize(1);
			assertThat(gateway.list("unwatched")).isEmpty();
			gateway.assertNoErrors();
			// Hibernate Validator objects to the annotations on the gateway's own
			// properties.
			assertThat(gateway.warnings()).allMatch((line) -> line.contains("HV000271"));
		}
	}

	private void streamsEachEventBeforeTheNextExists(Application gateway) throws Exception {
		this.events.tryEmitNext("data:0\n").orThrow();
		try (Stream<String> body = Application.http()
			.send(gateway.request("/events").build(), BodyHandlers.ofLines())
			.body()) {
			Iterator<String> lines = body.iterator();
			for (int i = 0; i < 5; i++) {
				assertThat(CompletableFuture.supplyAsync(lines::next)).succeedsWithin(Program.PATIENCE)
					.isEqualTo("data:" + i);
				this.events.tryEmitNext("data:" + (i + 1) + "\n").orThrow();
			}
			this.events.tryEmitComplete().orThrow();
			assertThat(lines).toIterable().containsExactly("data:5");
		}
	}

	private void relaysAWebSocket(Application gateway) throws Exception {
		BlockingQueue<String> answers = new LinkedBlockingQueue<>();
		WebSocket socket = Application.http()
			.newWebSocketBuilder()
			.connectTimeout(Program.PATIENCE)
			.buildAsync(URI.create("ws://127.0.0.1:" + gateway.port() + "/socket"), new WebSocket.Listener() {

				@Override
				public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
					answers.add(text.toString());
					return WebSocket.Listener.super.onText(socket, text, last);
				}

			})
			.get();
		for (String text : List.of("one", "two", "three")) {
			socket.sendText(text, true).get();
			assertThat(answers.poll(30, TimeUnit.SECONDS)).isEqualTo("re: " + text);
		}
		socket.sendClose(WebSocket.NORMAL_CLOSURE, "").get();
	}

}
