package dev.loopmonitor.requests;

import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;

import depot.Depot;
import depot.Order;
import depot.Work;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.stall.Stall;
import io.netty.handler.codec.http.HttpMethod;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.ByteBufFlux;
import reactor.netty.DisposableServer;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;

import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The depot, its upstream server and its clients. Only the depot's loops are timed. */
final class RunningDepot implements AutoCloseable {

	static final Duration PATIENCE = Duration.ofSeconds(30);

	static final String OTEL = "spring.autoconfigure.exclude=org.springframework.boot.micrometer.tracing.brave.autoconfigure.BraveAutoConfiguration";

	static final String BRAVE = "spring.autoconfigure.exclude=org.springframework.boot.micrometer.tracing.opentelemetry.autoconfigure.OpenTelemetryTracingAutoConfiguration,"
			+ "org.springframework.boot.micrometer.tracing.opentelemetry.autoconfigure.otlp.OtlpTracingAutoConfiguration";

	static final String NO_TRACER = BRAVE + "," + OTEL.substring(OTEL.indexOf('=') + 1);

	/** The places in which a stall must get its request. */
	static final List<String> PLACES = List.of("filter", "filterThenWait", "functional", "client", "http2Client",
			"retry", "timeout", "responseTimeout", "cancel", "delay", "hops", "body", "encode", "stream");

	final List<Stall> stalls = new CopyOnWriteArrayList<>();

	final ConfigurableApplicationContext context;

	final LoopMonitor monitor;

	/** How long the load of a cache takes. */
	volatile Duration slowReply = Duration.ofMillis(300);

	private final LoopResources loops = LoopResources.create("outside", 1, true);

	private final ConnectionProvider pool = ConnectionProvider.create("outside", 200);

	/** Each client that is created has HTTP/2 connections of its own. */
	private final HttpClient pooled = HttpClient.create(this.pool);

	private final DisposableServer upstream = HttpServer.create()
		.host("127.0.0.1")
		.runOn(this.loops)
		.protocol(HttpProtocol.HTTP11, HttpProtocol.H2C)
		.route((routes) -> routes.get("/ok", (request, response) -> response.sendString(Mono.just("ok")))
			.get("/slow",
					(request, response) -> response
						.sendString(Mono.just("ok").delayElement(this.slowReply, Schedulers.boundedElastic())))
			.get("/fail", (request, response) -> response.status(503).send())
			.get("/never", (request, response) -> Mono.never()))
		.bindNow();

	RunningDepot(List<Class<?>> sources, String... properties) {
		this.context = new SpringApplicationBuilder(Depot.class).sources(sources.toArray(Class<?>[]::new))
			.properties("server.port=0", "server.address=127.0.0.1", "server.http2.enabled=true",
					"server.shutdown=immediate", "server.compression.enabled=true", "spring.main.banner-mode=off",
					"spring.reactor.netty.shutdown-quiet-period=0s", "management.endpoints.web.exposure.include=*",
					"management.tracing.sampling.probability=1", "loopmonitor.hastur.enabled=false",
					"loopmonitor.termite.enabled=false", "upstream.port=" + this.upstream.port())
			.properties(properties)
			.run();
		this.monitor = this.context.getBean(LoopMonitor.class);
		this.monitor.onStall(this.stalls::add);
	}

	static Order order(String place, int millis) {
		byte[] id = new byte[16];
		ThreadLocalRandom.current().nextBytes(id);
		return new Order(("body".equals(place) ? "POST /" : "GET /") + place + "/{id}", HexFormat.of().formatHex(id),
				millis);
	}

	int port() {
		return this.context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
	}

	HttpClient client(HttpProtocol protocol) {
		return on(this.pooled.protocol(protocol));
	}

	HttpClient newConnections() {
		return on(HttpClient.newConnection());
	}

	private HttpClient on(HttpClient client) {
		return client.runOn(this.loops).baseUrl("http://127.0.0.1:" + port());
	}

	static HttpClient traced(HttpClient client, Order order) {
		return client
			.headers((headers) -> headers.set("traceparent", "00-" + order.traceId() + "-00f067aa0ba902b7-01"));
	}

	static String uri(Order order) {
		return order.route().split(" ", -1)[1].replace("{id}", "secret") + "?ms=" + order.millis() + "&trace="
				+ order.traceId();
	}

	/** Completes when the reply has been read, or the client has given up as planned. */
	static Mono<Void> send(HttpClient client, Order order) {
		boolean post = order.route().startsWith("POST");
		HttpClient.RequestSender sender = traced(client, order).request(post ? HttpMethod.POST : HttpMethod.GET)
			.uri(uri(order));
		Mono<Void> reply = (post
				? sender.send(ByteBufFlux.fromString(
						Flux.just("one", "two").delayElements(Duration.ofMillis(5), Schedulers.boundedElastic())))
				: sender)
			.response((response, body) -> (response.status().code() == 200) ? body.then()
					: Mono.error(new AssertionError(order + " got " + response.status())))
			.then();
		return order.route().contains("/cancel/")
				? reply.timeout(Duration.ofMillis(400), Mono.empty(), Schedulers.boundedElastic()) : reply;
	}

	void call(HttpProtocol protocol, Order order) {
		send(client(protocol), order).block(PATIENCE);
	}

	String get(String path, String accept) {
		return client(HttpProtocol.HTTP11).headers((headers) -> headers.set("Accept", accept))
			.get()
			.uri(path)
			.responseContent()
			.aggregate()
			.asString()
			.block(PATIENCE);
	}

	/** Runs each place on each protocol, so that no class is loaded in a test's stall. */
	RunningDepot warmUp(List<String> places) {
		for (HttpProtocol protocol : List.of(HttpProtocol.HTTP11, HttpProtocol.H2C)) {
			Flux.fromIterable(places).flatMap((place) -> send(client(protocol), order(place, 1))).blockLast(PATIENCE);
		}
		return this;
	}

	/** Forgets what came before, and gives the next stalls a full budget of stacks. */
	void settle() throws InterruptedException {
		assertThat(this.monitor.settle(PATIENCE)).isTrue();
		this.stalls.clear();
		Work.PLANTED.clear();
	}

	/** Waits for the stall that the order caused. */
	Stall stallOf(Order order) {
		return await().atMost(PATIENCE)
			.pollInterval(Duration.ofMillis(5))
			.until(() -> this.stalls.stream().filter((stall) -> ordersIn(stall).contains(order)).findAny(),
					Optional::isPresent)
			.orElseThrow();
	}

	/** Returns the orders that the application itself saw block during a stall. */
	static List<Order> ordersIn(Stall stall) {
		Instant end = stall.start().plus(stall.duration());
		return Work.PLANTED.stream().filter((planted) -> {
			Instant middle = planted.start().plus(Duration.between(planted.start(), planted.end()).dividedBy(2));
			return planted.thread().equals(stall.loop()) && middle.isAfter(stall.start()) && middle.isBefore(end);
		}).map(Work.Planted::order).toList();
	}

	@Override
	public void close() {
		this.pool.dispose();
		this.context.close();
		this.upstream.disposeNow();
		this.loops.disposeLater(Duration.ZERO, PATIENCE).block();
	}

}
