package dev.loopmonitor.benchmarks.soak;

import java.util.concurrent.TimeUnit;

import dev.loopmonitor.benchmarks.service.planted.Case;
import org.springframework.context.annotation.Bean;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;

/**
 * The usual cases, a short blocking call, and a fault and its look-alike on a scheduler.
 * Each answers with the name of the thread that it ran on.
 */
@RestController
class SoakRoutes {

	private static final int SHORT_MILLIS = 3;

	/** Each case has a route of its own, which no stack gives away. */
	@Bean
	static RouterFunction<ServerResponse> soakCases() {
		RouterFunctions.Builder routes = RouterFunctions.route();
		for (Case planted : Case.values()) {
			routes.POST("/soak/case/" + planted.name(), (request) -> play(planted, request));
		}
		return routes.build();
	}

	private static Mono<ServerResponse> play(Case planted, ServerRequest request) {
		Connection connection = ServerHttpRequestDecorator.getNativeRequest(request.exchange().getRequest());
		int millis = Integer.parseInt(request.queryParam("millis").orElseThrow());
		return planted.play(connection.channel().eventLoop(), millis)
			.then(ServerResponse.ok().bodyValue(Thread.currentThread().getName()));
	}

	@PostMapping("/soak/short")
	String blockBriefly() throws InterruptedException {
		Thread.sleep(SHORT_MILLIS);
		return Thread.currentThread().getName();
	}

	@PostMapping("/soak/scheduler")
	Mono<String> scheduler(@RequestParam int millis) {
		return Mono.fromCallable(() -> blockScheduler(millis)).subscribeOn(Schedulers.parallel());
	}

	private static String blockScheduler(int millis) throws InterruptedException {
		Thread.sleep(millis);
		return Thread.currentThread().getName();
	}

	/** Computing is what a scheduler is for. */
	@PostMapping("/soak/scheduler-work")
	Mono<String> schedulerWork(@RequestParam int millis) {
		return Mono.fromCallable(() -> {
			long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
			while (System.nanoTime() - end < 0) {
				Thread.onSpinWait();
			}
			return Thread.currentThread().getName();
		}).subscribeOn(Schedulers.parallel());
	}

}
