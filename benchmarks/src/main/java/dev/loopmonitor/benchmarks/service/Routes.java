package dev.loopmonitor.benchmarks.service;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** The healthy routes. */
@RestController
public class Routes {

	private final Map<Integer, WebClient> clientsByServerPort = new ConcurrentHashMap<>();

	private final WebClient client;

	Routes(WebClient.Builder clients) {
		this.client = clients.build();
	}

	@RequestMapping("/trivial")
	String trivial() {
		return "ok";
	}

	/** Fetches the stock from a port on loopback, and answers with a quote. */
	@RequestMapping("/quote")
	Mono<Quote> quote(@RequestParam int upstream, ServerHttpRequest request) {
		return this.clientsByServerPort
			.getOrDefault(Objects.requireNonNull(request.getLocalAddress()).getPort(), this.client)
			.get()
			.uri("http://127.0.0.1:" + upstream + "/stock")
			.retrieve()
			.bodyToMono(Stock.class)
			.map((stock) -> new Quote(stock.items().stream().mapToLong(Item::cents).sum(), stock.items()));
	}

	@GetMapping("/stock")
	Stock stock() {
		return Stock.EXAMPLE;
	}

	/** Gives the requests that arrive on a further port a client of their own. */
	public void useClient(int serverPort, WebClient client) {
		this.clientsByServerPort.put(serverPort, client);
	}

	/** What the upstream server sends. */
	public record Stock(List<Item> items) {

		public static final Stock EXAMPLE = new Stock(List.of(new Item("A-100", "Kettle", 2450),
				new Item("B-220", "Teapot", 1899), new Item("C-310", "Strainer", 425)));

	}

	/** One line of the stock. */
	public record Item(String code, String name, long cents) {
	}

	record Quote(long totalCents, List<Item> items) {
	}

}
