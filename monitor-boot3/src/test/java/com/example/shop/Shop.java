package com.example.shop;

import reactor.core.publisher.Mono;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application with one route that blocks its loop. */
@SpringBootApplication(proxyBeanMethods = false)
@RestController
public class Shop {

	@GetMapping("/thread")
	Mono<String> thread() {
		return Mono.just(Thread.currentThread().getName());
	}

	@GetMapping("/block")
	Mono<String> block() throws InterruptedException {
		Thread.sleep(400);
		return Mono.just("blocked");
	}

}
