package dev.loopmonitor.sample.faults;

import java.io.IOException;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A blocking query that is far too short to be a stall, and its cure. */
@RestController
class PriceController {

	private final Prices prices;

	PriceController(Prices prices) {
		this.prices = prices;
	}

	/** Cause: io. It blocks the loop for 3 ms on every request. Do not copy it. */
	@GetMapping("/price/{id}")
	String price(@PathVariable int id) throws IOException {
		return this.prices.find(id) + "\n";
	}

	@GetMapping("/price/{id}/offloaded")
	Mono<String> priceFromElsewhere(@PathVariable int id) {
		return Mono.fromCallable(() -> this.prices.find(id) + "\n").subscribeOn(Schedulers.boundedElastic());
	}

}
