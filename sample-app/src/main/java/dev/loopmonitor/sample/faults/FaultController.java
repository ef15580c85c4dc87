package dev.loopmonitor.sample.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.regex.Pattern;

import io.netty.channel.EventLoop;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;

/** Routes that stall an event loop, one for each cause. Do not copy them. */
@RestController
class FaultController {

	private static final Pattern RUNAWAY = Pattern.compile("(.*a){8}b");

	private static final long TASK_NANOS = 100_000;

	private final Stock stock;

	FaultController(Stock stock) {
		this.stock = stock;
	}

	/** Cause: waiting. */
	@GetMapping("/block")
	String block(@RequestParam(defaultValue = "1500") long ms) throws InterruptedException {
		Thread.sleep(Limit.millis(ms).toMillis());
		return "blocked for " + ms + " ms\n";
	}

	/**
	 * Cause: cpu. A match cannot be interrupted, so short ones repeat until time is up.
	 */
	@GetMapping("/regex")
	String regex(@RequestParam(defaultValue = "400") long ms) {
		int failures = 0;
		for (long deadline = Limit.deadline(ms); Limit.isBefore(deadline);) {
			failures += RUNAWAY.matcher("a".repeat(18)).matches() ? 0 : 1;
		}
		return "no match, " + failures + " times\n";
	}

	/** Cause: cpu. */
	@GetMapping("/hash")
	String hash() {
		return Passwords.hash("correct horse");
	}

	/** Cause: io. It reads from a server of its own that never answers. */
	@GetMapping("/socket")
	String socket(@RequestParam(defaultValue = "500") long ms) throws IOException {
		InetAddress loopback = InetAddress.getLoopbackAddress();
		try (ServerSocket server = new ServerSocket(0, 1, loopback);
				Socket socket = new Socket(loopback, server.getLocalPort())) {
			socket.setSoTimeout((int) Math.max(1, Limit.millis(ms).toMillis()));
			return "read " + socket.getInputStream().read() + "\n";
		}
		catch (SocketTimeoutException ex) {
			return "no answer in " + ms + " ms\n";
		}
	}

	/** Cause: lock, which an import holds on another thread. */
	@GetMapping("/lock")
	Mono<String> lock(@RequestParam(defaultValue = "500") long ms, ServerHttpRequest request) {
		return this.stock.startImport(Limit.millis(ms))
			.publishOn(Schedulers.fromExecutor(loopOf(request)))
			.map((started) -> "reservation " + this.stock.reserve() + "\n");
	}

	/** Cause: flood. No task is long, but together they keep the loop from its I/O. */
	@GetMapping("/flood")
	String flood(@RequestParam(defaultValue = "400") long ms, ServerHttpRequest request) {
		long tasks = Limit.millis(ms).toNanos() / TASK_NANOS;
		EventLoop loop = loopOf(request);
		for (long i = 0; i < tasks; i++) {
			loop.execute(FaultController::notifySubscriber);
		}
		return "queued " + tasks + " tasks\n";
	}

	/** Cause: waiting, on Reactor's parallel scheduler instead of a loop. */
	@GetMapping("/scheduler")
	Mono<String> scheduler(@RequestParam(defaultValue = "500") long ms) {
		long millis = Limit.millis(ms).toMillis();
		return Mono.fromCallable(() -> {
			Thread.sleep(millis);
			return "blocked a scheduler for " + ms + " ms\n";
		}).subscribeOn(Schedulers.parallel());
	}

	private static void notifySubscriber() {
		long deadline = System.nanoTime() + TASK_NANOS;
		while (System.nanoTime() - deadline < 0) {
			Thread.onSpinWait();
		}
	}

	private static EventLoop loopOf(ServerHttpRequest request) {
		return ServerHttpRequestDecorator.<Connection>getNativeRequest(request).channel().eventLoop();
	}

}
