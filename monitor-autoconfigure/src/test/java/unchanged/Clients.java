package unchanged;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.boot.http.client.reactive.ReactorClientHttpConnectorBuilder;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelPipelineConfigurer;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** Calls that the application makes to itself, through the clients that Boot builds. */
@RestController
class Clients {

	private static final ChannelPipelineConfigurer OWN_HOOK = (observer, channel, peer) -> {
	};

	private final Map<HttpProtocol, WebClient> byProtocol = new ConcurrentHashMap<>();

	private final ObjectProvider<WebClient.Builder> builders;

	private final ReactorClientHttpConnectorBuilder connectors;

	Clients(ObjectProvider<WebClient.Builder> builders, ClientHttpConnectorBuilder<?> connectors) {
		this.builders = builders;
		this.connectors = (ReactorClientHttpConnectorBuilder) connectors;
	}

	/** Passes a request on, and adds the thread that got the answer. */
	@GetMapping("/via/{protocol}")
	Mono<String> via(@PathVariable HttpProtocol protocol, @RequestParam String to, ServerHttpRequest request) {
		return get(this.byProtocol.computeIfAbsent(protocol, (key) -> client((http) -> http.protocol(key))), request,
				to)
			.map((body) -> body + " on " + Surroundings.thread());
	}

	@GetMapping("/peer")
	String peer(ServerHttpRequest request) {
		return Integer.toString(request.getRemoteAddress().getPort());
	}

	@GetMapping("/pools/sharing")
	Mono<String> sharing(@RequestParam HttpProtocol protocol, ServerHttpRequest request) {
		UnaryOperator<HttpClient> plain = (http) -> http.protocol(protocol);
		UnaryOperator<HttpClient> hooked = (http) -> http.protocol(protocol).doOnChannelInit(OWN_HOOK);
		return Surroundings.lines(
				Flux.concat(
						share("injected", this.builders.getObject().build(), this.builders.getObject().build(),
								request),
						share("equal", client(plain), client(plain), request),
						share("equal with a hook", client(hooked), client(hooked), request),
						share("unequal", client(plain), client(hooked), request)));
	}

	/**
	 * A call can begin before the last one's connection is back, so each makes several.
	 */
	private static Mono<String> share(String pair, WebClient one, WebClient other, ServerHttpRequest request) {
		return peers(one, request).zipWhen((first) -> peers(other, request),
				(first, second) -> pair + (Collections.disjoint(first, second) ? ": apart" : ": shared"));
	}

	private static Mono<List<String>> peers(WebClient client, ServerHttpRequest request) {
		return get(client, request, "/peer").repeat(3).collectList();
	}

	/** Ten calls at once must take turns on a pool of one connection. */
	@GetMapping("/pools/limit")
	Mono<String> limit(ServerHttpRequest request) {
		ConnectionProvider pool = ConnectionProvider.builder("one")
			.maxConnections(1)
			.pendingAcquireMaxCount(10)
			.build();
		WebClient client = this.builders.getObject()
			.clientConnector(this.connectors.withHttpClientFactory(() -> HttpClient.create(pool)).build())
			.build();
		return Flux.range(0, 10)
			.flatMap((call) -> get(client, request, "/peer"))
			.distinct()
			.count()
			.map((count) -> count + " connection")
			.delayUntil((count) -> pool.disposeLater());
	}

	/** A pooled connection keeps its loop, so this uses a new one. */
	@GetMapping("/pools/colocated")
	Mono<String> colocated(ServerHttpRequest request) {
		Thread caller = Thread.currentThread();
		return get(this.builders.getObject()
			.clientConnector(this.connectors.withHttpClientFactory(HttpClient::newConnection).build())
			.build(), request, "/peer").map((body) -> "on the caller's loop: " + caller.equals(Thread.currentThread()));
	}

	@GetMapping("/pools/channel")
	Mono<String> channel(@RequestParam HttpProtocol protocol, ServerHttpRequest request) {
		CompletableFuture<Object> handlers = new CompletableFuture<>();
		return get(client((http) -> http.protocol(protocol)
			.doOnResponse((response, connection) -> handlers.complete(Surroundings.handlers(connection.channel())))),
				request, "/peer")
			.then(Mono.fromFuture(handlers))
			.map(Object::toString);
	}

	private WebClient client(UnaryOperator<HttpClient> settings) {
		return this.builders.getObject()
			.clientConnector(this.connectors.withHttpClientCustomizer(settings).build())
			.build();
	}

	private static Mono<String> get(WebClient client, ServerHttpRequest request, String path) {
		return client.get().uri(request.getURI().resolve(path)).retrieve().bodyToMono(String.class);
	}

}
