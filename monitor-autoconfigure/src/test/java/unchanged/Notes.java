package unchanged;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Lets the application and the client wait for what the other has seen. */
@RestController
class Notes {

	/** So many chunks are far more than all buffers on the way can hold. */
	static final int CHUNKS = 4096;

	static final int CHUNK_BYTES = 8192;

	/** Small, so that little data fills the way to a reader that has stopped. */
	static final int SOCKET_BUFFER_BYTES = 64 * 1024;

	private final Map<String, CompletableFuture<String>> notes = new ConcurrentHashMap<>();

	private final Map<String, AtomicLong> produced = new ConcurrentHashMap<>();

	@GetMapping("/note/{key}")
	Mono<String> await(@PathVariable String key) {
		return Mono.fromFuture(note(key), true);
	}

	@GetMapping("/note/{key}/{value}")
	String put(@PathVariable String key, @PathVariable String value) {
		note(key).complete(value);
		return value;
	}

	@GetMapping("/produced/{key}")
	String produced(@PathVariable String key) {
		return this.produced.getOrDefault(key, new AtomicLong()).toString();
	}

	/** Returns chunks on demand, and notes the first demand, their count and the end. */
	Flux<byte[]> chunks(String key) {
		AtomicLong count = this.produced.computeIfAbsent(key, (absent) -> new AtomicLong());
		byte[] chunk = new byte[CHUNK_BYTES];
		return Flux.range(0, CHUNKS)
			.map((index) -> chunk)
			.hide()
			.doOnRequest((demand) -> put(key + "-demand", Long.toString(demand)))
			.doOnNext((next) -> count.incrementAndGet())
			.doFinally((signal) -> put(key + "-end", signal.toString()));
	}

	private CompletableFuture<String> note(String key) {
		return this.notes.computeIfAbsent(key, (absent) -> new CompletableFuture<>());
	}

}
