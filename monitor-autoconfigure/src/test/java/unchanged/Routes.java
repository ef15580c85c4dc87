package unchanged;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

import io.netty.channel.socket.SocketChannel;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Replies of every shape, and requests that wait or stream. */
@RestController
class Routes {

	private final Notes notes;

	Routes(Notes notes) {
		this.notes = notes;
	}

	@Bean
	static RouterFunction<ServerResponse> functional() {
		return RouterFunctions.route()
			.GET("/functional", (request) -> ServerResponse.accepted().header("X-Shop", "open").bodyValue("accepted"))
			.build();
	}

	@Bean
	static WebFilter smallSocketBuffers() {
		return (exchange, chain) -> {
			if (Surroundings.channel(exchange) instanceof SocketChannel socket) {
				socket.config()
					.setSendBufferSize(Notes.SOCKET_BUFFER_BYTES)
					.setReceiveBufferSize(Notes.SOCKET_BUFFER_BYTES);
			}
			return chain.filter(exchange);
		};
	}

	@GetMapping("/item/{id}")
	Item item(@PathVariable int id) {
		return new Item(id, List.of("kettle", "théière"));
	}

	@GetMapping("/headers")
	String headers(ServerHttpRequest request) {
		return request.getHeaders()
			.headerSet()
			.stream()
			.map((header) -> header.getKey() + "=" + header.getValue())
			.sorted()
			.toList()
			.toString();
	}

	@PostMapping("/echo")
	Mono<String> echo(@RequestBody Mono<String> body) {
		return body;
	}

	@GetMapping(path = "/events", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
	Flux<Integer> events() {
		return Flux.range(0, 5).delayElements(Duration.ofMillis(1));
	}

	@GetMapping("/failure")
	Mono<String> failure() {
		return Mono.error(new IllegalStateException("planted"));
	}

	/** It fails once its reply has begun. */
	@GetMapping(path = "/broken", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
	Flux<String> broken() {
		return Flux.concat(Mono.just("begun"), Mono.delay(Duration.ofMillis(1)).then(failure()));
	}

	/** A file is sent without a copy, or in chunks through one more handler. */
	@GetMapping("/file")
	Resource file() {
		return new FileSystemResource(Path.of(System.getProperty("java.home"), "release"));
	}

	/** Long enough that the monitor takes stacks and reports a stall. */
	@GetMapping("/stall")
	String stall() throws InterruptedException {
		Thread.sleep(120);
		return "interrupted: " + Thread.currentThread().isInterrupted();
	}

	@GetMapping("/hold/{key}/until/{release}")
	Mono<String> hold(@PathVariable String key, @PathVariable String release) {
		return this.notes.await(release)
			.doOnRequest((demand) -> this.notes.put(key + "-begun", "yes"))
			.doFinally((signal) -> this.notes.put(key + "-end", signal.toString()));
	}

	@GetMapping("/download/{key}")
	Mono<Void> download(@PathVariable String key, ServerHttpResponse response) {
		return response.writeWith(this.notes.chunks(key).map(response.bufferFactory()::wrap));
	}

	/**
	 * Reads nothing until the client leaves a note, and then all. On Netty 4.1, monitored
	 * or not, an HTTP/2 upload that is read part by part sometimes never ends.
	 */
	@PostMapping("/upload/{key}")
	Mono<String> upload(@PathVariable String key, ServerHttpRequest request) {
		return request.getBody()
			.map(Routes::consume)
			.delaySubscription(this.notes.await(key))
			.reduce(0L, Long::sum)
			.map(Object::toString);
	}

	private static long consume(DataBuffer buffer) {
		int bytes = buffer.readableByteCount();
		DataBufferUtils.release(buffer);
		return bytes;
	}

	public record Item(int id, List<String> names) {
	}

}
