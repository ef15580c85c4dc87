package com.example.webflux;

import java.util.Map;

import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.termite.TermiteLogger;
import reactor.core.publisher.Mono;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;

@SpringBootApplication(proxyBeanMethods = false)
@RestController
public class WebFluxApplication {

	private final Hastur hastur;

	private final TermiteLogger termite;

	WebFluxApplication(Hastur hastur, TermiteLogger termite) {
		this.hastur = hastur;
		this.termite = termite;
	}

	public static void main(String[] args) {
		SpringApplication.run(WebFluxApplication.class, args);
	}

	@GetMapping("/thread")
	Mono<String> thread() {
		return Mono.just(Thread.currentThread().getName());
	}

	@GetMapping("/block")
	Mono<String> block() throws InterruptedException {
		Thread.sleep(1500);
		return Mono.just("blocked");
	}

	/**
	 * With virtual threads, Spring takes a method that returns no publisher off the loop.
	 */
	@GetMapping("/plain")
	String plain() throws InterruptedException {
		Thread.sleep(600);
		return Thread.currentThread().toString();
	}

	/** No handler is on the stack of the stall. */
	@GetMapping("/relay")
	Mono<String> relay(ServerHttpRequest request) {
		return WebClient.create()
			.get()
			.uri("http://127.0.0.1:{port}/thread", request.getURI().getPort())
			.retrieve()
			.bodyToMono(String.class)
			.map(WebFluxApplication::store);
	}

	private static String store(String reply) {
		try {
			Thread.sleep(500);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		return reply;
	}

	@GetMapping("/tell")
	Mono<String> tell() {
		this.hastur.counter("orders");
		this.termite.info("order taken", Map.of("till", 7));
		return Mono.just("told");
	}

}
