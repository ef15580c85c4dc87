package unchanged;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.http.HttpMethod;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.ByteBufFlux;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import unchanged.Observations.Aspect;

import static unchanged.ApplicationProcess.PATIENCE;

/** The requests of one client, in one protocol, and what they show. */
final class HttpTraffic {

	final HttpClient client;

	/** For notes. A stream that is held back can hold up its whole HTTP/2 connection. */
	private final HttpClient aside;

	private final HttpProtocol protocol;

	private final String name;

	private final Observations seen;

	private final Duration cancelPatience;

	HttpTraffic(HttpClient client, HttpClient aside, HttpProtocol protocol, String name, Observations seen,
			Duration cancelPatience) {
		this.client = client.protocol(protocol);
		this.aside = aside;
		this.protocol = protocol;
		this.name = name;
		this.seen = seen;
		this.cancelPatience = cancelPatience;
	}

	void run() throws InterruptedException {
		replies();
		for (String path : List.of("/threads", "/threads/all", "/schedulers", "/channel", "/hook",
				"/pools/channel?protocol=" + this.protocol, via("/item/1"))) {
			see(Aspect.THREADS, path, get(path));
		}
		for (String path : List.of("/pools/sharing", "/pools/limit", "/pools/colocated")) {
			see(Aspect.POOLS, path, get(path + "?protocol=" + this.protocol));
		}
		String download = this.protocol + "-download";
		readSlowly("download", download,
				this.client.get().uri("/download/" + download).responseContent().map(ByteBuf::readableBytes));
		upload();
		cancel("waiting", "/hold/" + this.protocol + "-waiting/until/never");
		cancel("calling", via("/hold/" + this.protocol + "-calling/until/never"));
		see(Aspect.CANCELLATION, "the next request", get("/item/2"));
	}

	private void replies() {
		for (String path : List.of("/item/7", "/item/seven", "/functional", "/headers", "/events", "/failure",
				"/missing", "/file", "/stall", via("/headers"))) {
			see(Aspect.REPLIES, path, reply(this.client.get().uri(path)).block(PATIENCE));
		}
		see(Aspect.REPLIES, "HEAD", reply(this.client.request(HttpMethod.HEAD).uri("/item/7")).block(PATIENCE));
		see(Aspect.REPLIES, "/echo",
				reply(this.client.post()
					.uri("/echo")
					.send(ByteBufFlux.fromString(Flux.range(0, 100).map((part) -> (part + " ").repeat(300)))))
					.block(PATIENCE));
		see(Aspect.REPLIES, "gzip",
				reply(this.client.headers((headers) -> headers.set("Accept-Encoding", "gzip"))
					.post()
					.uri("/echo")
					.send(ByteBufFlux.fromString(Mono.just("kettle ".repeat(1000))))).block(PATIENCE));
		see(Aspect.REPLIES, "/broken",
				reply(this.client.get().uri("/broken")).onErrorReturn("broken off").block(PATIENCE));
		see(Aspect.REPLIES, "20 at once",
				Flux.range(0, 20).flatMapSequential((id) -> body("/item/" + id), 4).collectList().block(PATIENCE));
	}

	/** Describes a reply, without the time, the request's id and the port. */
	private static Mono<String> reply(HttpClient.ResponseReceiver<?> request) {
		return request.responseSingle((response, body) -> body.asString().defaultIfEmpty("").map((text) -> {
			// The request's id has no fixed length.
			boolean hasId = text.contains("requestId");
			List<String> headers = response.responseHeaders()
				.entries()
				.stream()
				.filter((header) -> !header.getKey().matches("(?i)date|x-http2-stream-id"))
				.map((header) -> (hasId && header.getKey().equalsIgnoreCase("content-length"))
						? Map.entry(header.getKey(), "N") : header)
				.map(Object::toString)
				.toList();
			String shown = (text.length() > 1000) ? text.length() + " characters, hash " + text.hashCode() : text;
			return (response.version() + " " + response.status() + " " + headers + " " + shown)
				.replaceAll("(\"timestamp\"|\"requestId\"):\"[^\"]*\"", "$1")
				.replaceAll("(127\\.0\\.0\\.1:|stream-id=\\[)\\d+", "$1N");
		}));
	}

	/** Takes one part of a stream, then none, then more, and then gives it up. */
	void readSlowly(String subject, String key, Flux<Integer> sizes) throws InterruptedException {
		CompletableFuture<Void> begun = new CompletableFuture<>();
		BaseSubscriber<Integer> reader = new BaseSubscriber<>() {
			@Override
			protected void hookOnSubscribe(Subscription subscription) {
				request(1);
			}

			@Override
			protected void hookOnNext(Integer size) {
				begun.complete(null);
			}
		};
		sizes.doOnError(begun::completeExceptionally).subscribe(reader);
		Mono.fromFuture(begun).block(PATIENCE);
		LongSupplier produced = () -> Long.parseLong(ask("/produced/" + key));
		long held = steady(produced);
		see(Aspect.BACK_PRESSURE, subject, "first demand " + ask("/note/" + key + "-demand") + ", " + fate(held));
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		while (held < Notes.CHUNKS && produced.getAsLong() == held && System.nanoTime() - deadline < 0) {
			reader.request(32);
			Thread.sleep(5);
		}
		see(Aspect.BACK_PRESSURE, subject + " resumes", produced.getAsLong() > held);
		reader.cancel();
		see(Aspect.CANCELLATION, subject, note(key + "-end"));
	}

	private void upload() throws InterruptedException {
		String key = this.protocol + "-upload";
		AtomicLong sent = new AtomicLong();
		AtomicBoolean enough = new AtomicBoolean();
		byte[] chunk = new byte[Notes.CHUNK_BYTES];
		CompletableFuture<String> answer = this.client.post()
			.uri("/upload/" + key)
			.send(Flux.range(0, Notes.CHUNKS)
				.takeWhile((index) -> !enough.get())
				.doOnNext((index) -> sent.incrementAndGet())
				.map((index) -> Unpooled.wrappedBuffer(chunk)))
			.responseContent()
			.aggregate()
			.asString()
			.toFuture();
		see(Aspect.BACK_PRESSURE, "upload", fate(steady(sent::get)));
		enough.set(true);
		ask("/note/" + key + "/read");
		long arrived = Long.parseLong(Mono.fromFuture(answer).block(PATIENCE));
		see(Aspect.BACK_PRESSURE, "upload's bytes lost", sent.get() * Notes.CHUNK_BYTES - arrived);
	}

	/** Waits until a count has left zero and then stands still. */
	private static long steady(LongSupplier count) throws InterruptedException {
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		long before;
		long now = count.getAsLong();
		do {
			before = now;
			Thread.sleep(100);
			now = count.getAsLong();
		}
		while ((now != before || now == 0) && System.nanoTime() - deadline < 0);
		return now;
	}

	private static String fate(long chunks) {
		return (chunks == 0) ? "never begun" : (chunks < Notes.CHUNKS) ? "held back" : "all produced";
	}

	private void cancel(String subject, String path) {
		Disposable request = body(path).subscribe();
		ask("/note/" + this.protocol + "-" + subject + "-begun");
		request.dispose();
		see(Aspect.CANCELLATION, subject, note(this.protocol + "-" + subject + "-end"));
	}

	/** Starts a request that is under way until shutdown has begun. */
	Runnable holdOverShutdown() {
		String key = this.protocol + "-shutdown";
		// Another option makes another pool. An old connection may just be closing.
		HttpClient fresh = this.client.option(ChannelOption.SO_KEEPALIVE, true);
		CompletableFuture<String> answer = body(fresh, "/hold/" + key + "/until/shutdown").onErrorReturn("broken off")
			.toFuture();
		ask("/note/" + key + "-begun");
		return () -> see(Aspect.SHUTDOWN, "a request under way", Mono.fromFuture(answer).block(PATIENCE));
	}

	String note(String key) {
		return body(this.aside, "/note/" + key).timeout(this.cancelPatience, Mono.just("nothing")).block();
	}

	void see(Aspect aspect, String subject, Object value) {
		this.seen.add(aspect, this.name + " " + subject, value);
	}

	private String via(String path) {
		return "/via/" + this.protocol + "?to=" + path;
	}

	private String get(String path) {
		return body(path).block(PATIENCE);
	}

	private String ask(String path) {
		return body(this.aside, path).block(PATIENCE);
	}

	private Mono<String> body(String path) {
		return body(this.client, path);
	}

	private static Mono<String> body(HttpClient client, String path) {
		return client.get()
			.uri(path)
			.responseSingle((response, body) -> (response.status().code() == 200) ? body.asString()
					: Mono.error(new IllegalStateException(path + " answered " + response.status())));
	}

}
