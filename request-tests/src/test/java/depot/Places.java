package depot;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;

import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import reactor.util.retry.Retry;

import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;

/**
 * A service, which is no handler, with the places in which code can run for a request.
 */
final class Places implements AutoCloseable {

	private final ConnectionProvider pool = ConnectionProvider.builder("depot")
		.maxConnections(8)
		.pendingAcquireMaxCount(-1)
		.build();

	private final Sinks.Many<String> news = Sinks.many().multicast().directBestEffort();

	private final AtomicReference<CompletableFuture<String>> future = new AtomicReference<>(new CompletableFuture<>());

	private final AtomicReference<Mono<String>> cached = new AtomicReference<>();

	private final WebClient http1;

	private final WebClient http2;

	private final WebClient impatient;

	Places(int upstreamPort) {
		this.http1 = client(upstreamPort, (client) -> client);
		this.http2 = client(upstreamPort, (client) -> client.protocol(HttpProtocol.H2C));
		this.impatient = client(upstreamPort, (client) -> client.responseTimeout(Duration.ofMillis(20)));
	}

	/** These owe nothing to Boot's builder. */
	private WebClient client(int port, UnaryOperator<HttpClient> settings) {
		return WebClient.builder()
			.baseUrl("http://127.0.0.1:" + port)
			.clientConnector(new ReactorClientHttpConnector(settings.apply(HttpClient.create(this.pool))))
			.build();
	}

	private static Mono<String> call(WebClient client, String path) {
		return client.get().uri(path).retrieve().bodyToMono(String.class);
	}

	Mono<String> afterClient(Order order) {
		return call(this.http1, "/ok").then(call(this.http1, "/ok")).flatMap((reply) -> Mono.just(Work.run(order)));
	}

	Mono<String> afterHttp2Client(Order order) {
		return call(this.http2, "/ok").map((reply) -> Work.run(order));
	}

	Mono<String> afterRetry(Order order) {
		AtomicInteger tries = new AtomicInteger();
		return Mono.defer(() -> call(this.http1, (tries.incrementAndGet() < 3) ? "/fail" : "/ok"))
			.retryWhen(Retry.fixedDelay(5, Duration.ofMillis(2)).filter(WebClientResponseException.class::isInstance))
			.map((reply) -> Work.run(order));
	}

	Mono<String> afterTimeout(Order order) {
		return call(this.http2, "/never").timeout(Duration.ofMillis(20), Mono.fromCallable(() -> Work.run(order)));
	}

	Mono<String> afterResponseTimeout(Order order) {
		return call(this.impatient, "/never").onErrorResume((error) -> Mono.just(Work.run(order)));
	}

	Mono<String> onCancel(Order order) {
		return Mono.<String>never().doOnCancel(() -> Work.run(order));
	}

	Mono<String> afterDelay(Order order) {
		return Mono.delay(Duration.ofMillis(2)).delayElement(Duration.ofMillis(2)).map((tick) -> Work.run(order));
	}

	Mono<String> afterHops(Order order) {
		return Mono.fromCallable(() -> "read")
			.subscribeOn(Schedulers.boundedElastic())
			.publishOn(Schedulers.parallel())
			.map((read) -> Work.run(order));
	}

	Mono<String> behindSink(Order order) {
		return this.news.asFlux().next().map((item) -> Work.run(order));
	}

	Mono<String> behindSinkOnScheduler(Order order) {
		return this.news.asFlux().next().publishOn(Schedulers.parallel()).map((item) -> Work.run(order));
	}

	Mono<String> behindFuture(Order order) {
		return Mono.fromFuture(this.future.get().thenApply((item) -> Work.run(order)));
	}

	/** Whoever comes while a load is under way waits for that load. */
	Mono<String> behindCache(Order order) {
		return this.cached
			.updateAndGet((load) -> (load != null) ? load
					: call(this.http2, "/slow").doOnNext((reply) -> this.cached.set(null)).cache())
			.map((reply) -> Work.run(order));
	}

	Mono<String> publish(Order order) {
		// A publisher that finds another at work is refused, and the next one makes up
		// for it.
		this.news.tryEmitNext("news");
		this.future.getAndSet(new CompletableFuture<>()).complete("news");
		return Mono.just(order.route());
	}

	@Override
	public void close() {
		this.pool.dispose();
	}

}
