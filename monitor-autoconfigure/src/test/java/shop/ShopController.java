package shop;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Duration;

import dev.loopmonitor.autoconfigure.loop.Whereabouts;
import io.netty.channel.EventLoop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;

import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;

@RestController
class ShopController {

	private static final Logger logger = LoggerFactory.getLogger(ShopController.class);

	private final Object lock = new Object();

	private final Gates gates;

	private final WebClient client;

	ShopController(Gates gates, WebClient.Builder clients) {
		this.gates = gates;
		this.client = clients.build();
	}

	@GetMapping("/ping")
	String ping() {
		return "pong";
	}

	@GetMapping("/item/{id}")
	String item(@PathVariable String id) {
		return id;
	}

	@GetMapping("/whereami")
	String whereAmI() {
		return Whereabouts.ofThisThread();
	}

	@GetMapping("/query/{id}")
	String query(@PathVariable String id) {
		this.gates.await();
		return id;
	}

	@GetMapping("/log")
	String log() {
		logger.warn("served");
		return "logged";
	}

	@GetMapping("/contend")
	String contend(@RequestParam long ms) throws InterruptedException {
		synchronized (this.lock) {
			Thread.sleep(ms);
		}
		return "done";
	}

	@GetMapping("/hash")
	String hash() throws GeneralSecurityException {
		return Work.hash();
	}

	@GetMapping("/hash/offloaded")
	Mono<String> hashElsewhere() {
		return Mono.fromCallable(Work::hash).subscribeOn(Schedulers.boundedElastic());
	}

	@GetMapping("/compress")
	String compress() {
		return Work.compress();
	}

	@GetMapping("/regex")
	String regex() {
		return Work.match(this.gates.isReleased());
	}

	@GetMapping("/spin")
	String spin(@RequestParam long cpuMs) {
		Work.useCpu(cpuMs);
		return "spun";
	}

	@GetMapping("/flood")
	String flood(ServerHttpRequest request) {
		for (int i = 0; i < 5000; i++) {
			loopOf(request).execute(() -> Work.tick(100_000));
		}
		return "queued";
	}

	/** A span of 10 ms in which a full collection falls. */
	@GetMapping("/collect")
	String collect() {
		Work.tick(10_000_000);
		System.gc();
		return "collected";
	}

	@GetMapping("/slow")
	Mono<String> slow(@RequestParam long ms) {
		return Mono.delay(Duration.ofMillis(ms)).thenReturn("late");
	}

	@GetMapping("/upstream")
	Mono<String> upstream(@RequestParam long ms, ServerHttpRequest request) {
		return this.client.get().uri(request.getURI().resolve("/slow?ms=" + ms)).retrieve().bodyToMono(String.class);
	}

	@GetMapping(path = "/large", produces = "application/json")
	Mono<byte[]> large() {
		return Mono
			.fromCallable(
					() -> ("{\"name\":\"large\",\"skipped\":[" + "{\"a\":[1.5,\"b\",null]},".repeat(3_000_000) + "0]}")
						.getBytes(StandardCharsets.UTF_8))
			.subscribeOn(Schedulers.boundedElastic());
	}

	@GetMapping("/decode")
	Mono<String> decode(ServerHttpRequest request) {
		return this.client.get()
			.uri(request.getURI().resolve("/large"))
			.retrieve()
			.bodyToMono(Named.class)
			.map(Named::name);
	}

	private static EventLoop loopOf(ServerHttpRequest request) {
		return ServerHttpRequestDecorator.<Connection>getNativeRequest(request).channel().eventLoop();
	}

	record Named(String name) {
	}

}
