package depot;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.server.WebFilter;

/** An application whose routes all stall in one line, with no handler on the stack. */
@SpringBootApplication(proxyBeanMethods = false)
public class Depot {

	private static final List<Map<String, Object>> ROWS = Collections.nCopies(200_000,
			Map.of("subject", "row", "amount", 1 / 7.0));

	@Bean
	Places places(@Value("${upstream.port}") int port) {
		return new Places(port);
	}

	@Bean
	WebFilter slowFilter() {
		return (exchange, chain) -> {
			String path = exchange.getRequest().getPath().value();
			if (path.startsWith("/filter/") || path.startsWith("/filterThenWait/")) {
				Work.run(Order.of(exchange));
			}
			// Here the handler is chosen well after the stall has ended.
			return path.startsWith("/filterThenWait/") ? Mono.delay(Duration.ofMillis(100)).then(chain.filter(exchange))
					: chain.filter(exchange);
		};
	}

	@Bean
	RouterFunction<ServerResponse> routes(Places places) {
		Map<String, Function<Order, Mono<String>>> texts = new LinkedHashMap<>();
		texts.put("filter", (order) -> Mono.just("done"));
		texts.put("filterThenWait", (order) -> Mono.just("done"));
		texts.put("functional", (order) -> Mono.just(Work.run(order)));
		texts.put("client", places::afterClient);
		texts.put("http2Client", places::afterHttp2Client);
		texts.put("retry", places::afterRetry);
		texts.put("timeout", places::afterTimeout);
		texts.put("responseTimeout", places::afterResponseTimeout);
		texts.put("cancel", places::onCancel);
		texts.put("delay", places::afterDelay);
		texts.put("hops", places::afterHops);
		texts.put("sink", places::behindSink);
		texts.put("sinkOnScheduler", places::behindSinkOnScheduler);
		texts.put("future", places::behindFuture);
		texts.put("cache", places::behindCache);
		texts.put("cacheLoader", places::behindCache);
		texts.put("publish", places::publish);
		RouterFunctions.Builder routes = RouterFunctions.route();
		texts.forEach((name, text) -> routes.GET("/" + name + "/{id}",
				(request) -> text.apply(Order.of(request.exchange())).flatMap(ServerResponse.ok()::bodyValue)));
		return routes
			.POST("/body/{id}",
					(request) -> request.bodyToMono(String.class)
						.map((body) -> Work.run(Order.of(request.exchange())))
						.flatMap(ServerResponse.ok()::bodyValue))
			.GET("/encode/{id}", (request) -> ServerResponse.ok().bodyValue(new Row(Order.of(request.exchange()))))
			.GET("/stream/{id}",
					(request) -> ServerResponse.ok()
						.contentType(MediaType.APPLICATION_NDJSON)
						.body(rows(Order.of(request.exchange())), Row.class))
			.GET("/rows/{id}", (request) -> ServerResponse.ok().bodyValue(ROWS))
			.GET("/rowStream/{id}",
					(request) -> ServerResponse.ok()
						.contentType(MediaType.APPLICATION_NDJSON)
						.body(Flux.fromIterable(ROWS), Map.class))
			.GET("/compress/{id}",
					(request) -> ServerResponse.ok().contentType(MediaType.TEXT_HTML).bodyValue(Noise.BYTES))
			.build();
	}

	/** The slow row comes late, when only the writes that are done ask for more. */
	private static Flux<Row> rows(Order order) {
		Row quick = new Row(new Order(order.route(), order.traceId(), 0));
		return Flux.range(0, 300).map((index) -> (index == 290) ? new Row(order) : quick);
	}

	@Bean
	SimpleUrlHandlerMapping sockets() {
		WebSocketHandler echo = (session) -> session.send(session.receive().map((message) -> {
			String[] words = message.getPayloadAsText().split(" ", -1);
			return session.textMessage(Work.run(new Order("GET /socket/{id}", words[0], Integer.parseInt(words[1]))));
		}));
		return new SimpleUrlHandlerMapping(Map.of("/socket/{id}", echo), -2);
	}

	/** Stalls while Jackson encodes it. */
	public static final class Row {

		private final Order order;

		Row(Order order) {
			this.order = order;
		}

		public String getState() {
			return Work.run(this.order);
		}

	}

	/** Text that is slow to compress. */
	private static final class Noise {

		static final byte[] BYTES = new byte[4_000_000];

		static {
			Random random = new Random(1);
			for (int i = 0; i < BYTES.length; i++) {
				BYTES[i] = (byte) ('a' + random.nextInt(8));
			}
		}

	}

}
