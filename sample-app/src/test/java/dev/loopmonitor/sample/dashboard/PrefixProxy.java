package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;

/**
 * A reverse proxy that strips a prefix and sends no forwarding headers. It adds a strict
 * security policy, as a gateway might, and can answer for the page's data itself.
 */
final class PrefixProxy implements AutoCloseable {

	static final String PREFIX = "/teams/shop";

	final Set<String> paths = ConcurrentHashMap.newKeySet();

	/** How many of the next requests for data get no answer at all. */
	final AtomicInteger toIgnore = new AtomicInteger();

	private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final HttpServer server;

	private final String upstream;

	private volatile Answer answer;

	private volatile Answer stacks;

	PrefixProxy(String upstream) throws IOException {
		this.upstream = upstream;
		this.server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
		this.server.createContext("/", this::handle);
		this.server.setExecutor(this.threads);
		this.server.start();
	}

	String dashboard() {
		return "http://127.0.0.1:" + this.server.getAddress().getPort() + PREFIX + "/actuator/loopmonitor/dashboard";
	}

	void answer(int status, String data) {
		this.answer = new Answer(status, "application/json", data);
	}

	void answerStacks(int status, String stacks) {
		this.stacks = new Answer(status, "text/plain", stacks);
	}

	void passThrough() {
		this.answer = null;
		this.stacks = null;
		this.toIgnore.set(0);
	}

	private void handle(HttpExchange exchange) throws IOException {
		String path = exchange.getRequestURI().getPath();
		this.paths.add(path);
		boolean data = path.endsWith(".json");
		if (data && this.toIgnore.getAndDecrement() > 0) {
			return;
		}
		Answer fixed = data ? this.answer : path.endsWith("/profile") ? this.stacks : null;
		Answer reply = (fixed != null) ? fixed : forward(exchange.getRequestURI().toString());
		try (exchange) {
			exchange.getResponseHeaders().add("Content-Type", reply.type());
			exchange.getResponseHeaders().add("Content-Security-Policy", "default-src 'self' data:");
			exchange.getResponseHeaders().add("X-Content-Type-Options", "nosniff");
			if (reply.status() == 302) {
				exchange.getResponseHeaders().add("Location", PREFIX + "/login");
			}
			exchange.sendResponseHeaders(reply.status(), 0);
			exchange.getResponseBody().write(reply.body().getBytes(StandardCharsets.UTF_8));
		}
	}

	private Answer forward(String uri) {
		if (!uri.startsWith(PREFIX + "/")) {
			return new Answer(404, "text/plain", "");
		}
		HttpRequest request = HttpRequest.newBuilder(URI.create(this.upstream + uri.substring(PREFIX.length())))
			.build();
		HttpResponse<String> response = this.client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
		return new Answer(response.statusCode(), response.headers().firstValue("Content-Type").orElse("text/plain"),
				response.body());
	}

	@Override
	public void close() {
		this.server.stop(0);
		this.threads.shutdownNow();
	}

	private record Answer(int status, String type, String body) {
	}

}
