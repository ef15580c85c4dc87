package dev.loopmonitor.test.shop;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

import io.micrometer.core.instrument.MeterRegistry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** What well-behaved handlers do. No guard may fail a test of these. */
@RestController
@RequestMapping("/innocent")
public class InnocentRoutes {

	public static final List<String> PATHS = List.of("json", "delay", "uuid", "log", "stream", "offloaded", "future",
			"time", "meter", "hop", "fan-out", "file", "refused", "missing");

	private static final Logger logger = LoggerFactory.getLogger(InnocentRoutes.class);

	private static final Path FILE = Path.of(System.getProperty("java.home"), "release");

	private final WebClient client = WebClient.create();

	private final MeterRegistry meters;

	InnocentRoutes(MeterRegistry meters) {
		this.meters = meters;
	}

	@GetMapping("/json")
	Shop.Item json() {
		return new Shop.Item("tea", List.of(1, 2));
	}

	@PostMapping("/echo")
	Mono<Shop.Item> echo(@RequestBody Mono<Shop.Item> item) {
		return item;
	}

	@GetMapping("/delay")
	Mono<String> delay() {
		return Mono.delay(Duration.ofMillis(5)).thenReturn("done");
	}

	@GetMapping("/uuid")
	String uuid() {
		return UUID.randomUUID().toString();
	}

	@GetMapping("/log")
	String log() {
		logger.warn("A line for the console");
		System.out.println("Another line for the console");
		return "done";
	}

	@GetMapping(path = "/stream", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
	Flux<Shop.Item> stream() {
		return Flux.range(0, 5).map((size) -> new Shop.Item("tea", List.of(size)));
	}

	@GetMapping("/offloaded")
	Mono<String> offloaded() {
		return Mono.fromCallable(() -> Files.readString(FILE)).subscribeOn(Schedulers.boundedElastic());
	}

	@GetMapping("/future")
	CompletableFuture<String> future() {
		return CompletableFuture.supplyAsync(() -> "done");
	}

	@GetMapping("/time")
	String time() {
		return String.format(Locale.GERMANY, "%tB", ZonedDateTime.now(ZoneId.of("Asia/Tokyo")));
	}

	@GetMapping("/meter")
	String meter() {
		this.meters.counter("shop.visits").increment();
		return "done";
	}

	@GetMapping("/hop")
	Mono<Shop.Item> hop(ServerHttpRequest request) {
		return this.client.post()
			.uri(request.getURI().resolve("echo"))
			.bodyValue(json())
			.retrieve()
			.bodyToMono(Shop.Item.class);
	}

	@GetMapping("/fan-out")
	Flux<String> fanOut(ServerHttpRequest request) {
		return Flux.range(0, 4)
			.flatMap((i) -> Flux.just("log", "uuid", "meter", "offloaded", "delay"))
			.flatMap(
					(path) -> this.client.get().uri(request.getURI().resolve(path)).retrieve().bodyToMono(String.class),
					4);
	}

	@GetMapping("/file")
	Resource file() {
		return new FileSystemResource(FILE);
	}

	@GetMapping("/refused")
	String refused() {
		throw new ResponseStatusException(HttpStatus.CONFLICT);
	}

}
