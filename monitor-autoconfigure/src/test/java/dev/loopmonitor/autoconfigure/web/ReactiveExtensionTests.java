package dev.loopmonitor.autoconfigure.web;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpointAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.RunningShop;
import dev.loopmonitor.loop.LoopMonitor;
import org.junit.jupiter.api.Test;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ReactiveExtensionTests {

	private static final Queue<String> threads = new ConcurrentLinkedQueue<>();

	@Test
	void everyPartAnswersOffTheLoopsWhileBoundedElasticIsExhausted() throws InterruptedException {
		CompletableFuture<Void> release = new CompletableFuture<>();
		try (RunningShop shop = new RunningShop(RunningShop.builder(ThreadRecording.class))) {
			CountDownLatch taken = new CountDownLatch(Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE);
			for (int i = 0; i < Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE; i++) {
				Schedulers.boundedElastic().schedule(() -> {
					taken.countDown();
					release.join();
				});
			}
			taken.await();
			CompletableFuture<?> bootsOwn = shop.send("/actuator/prometheus");
			List<String> parts = List.of("", "/dashboard", "/dashboard.js", "/dashboard.css", "/dashboard.json",
					"/profile");
			parts.forEach((part) -> shop.get("/actuator/loopmonitor" + part));
			assertThat(threads).hasSize(parts.size()).allMatch((name) -> name.startsWith("loopmonitor-endpoint-"));
			assertThat(bootsOwn).isNotDone();
			release.complete(null);
			bootsOwn.join();
			assertThat(List.of("POST", "DELETE")).as("writes, which are off by default")
				.allMatch((method) -> shop.send(method, "/actuator/loopmonitor", "{\"threshold\": \"20ms\"}")
					.join()
					.statusCode() == 405);
		}
		finally {
			release.complete(null);
		}
	}

	@Test
	void requestsBeyondTheQueueAreRefusedAndTheThreadsEndWithTheContext() {
		CompletableFuture<Map<String, Object>> report = new CompletableFuture<>();
		Queue<Thread> workers = new ConcurrentLinkedQueue<>();
		try (LoopMonitor monitor = LoopMonitor.builder().build()) {
			ReactiveExtension extension = new ReactiveExtension(new LoopMonitorEndpoint(monitor) {
				@Override
				public Map<String, Object> report() {
					workers.add(Thread.currentThread());
					return report.join();
				}
			}, new EndpointParts(monitor, null));
			List<CompletableFuture<Integer>> statuses = IntStream.range(0, ReactiveExtension.MAX_WAITING + 3)
				.mapToObj((i) -> extension.report().map(WebEndpointResponse::getStatus).toFuture())
				.toList();
			report.complete(Map.of());
			assertThat(statuses).map(CompletableFuture::join).containsOnly(200, 503).containsOnlyOnce(503);
			extension.destroy();
			await().until(() -> workers.stream().noneMatch(Thread::isAlive));
		}
	}

	@Test
	void anApplicationsOwnExtensionTakesThePlaceOfOurs() {
		ReactiveWebApplicationContextRunner runner = new ReactiveWebApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(LoopMonitorAutoConfiguration.class,
					LoopMonitorEndpointAutoConfiguration.class, EndpointWebAutoConfiguration.class))
			.withPropertyValues("management.endpoints.web.exposure.include=loopmonitor");
		runner.run((context) -> assertThat(context).hasSingleBean(ReactiveExtension.class));
		runner.withBean(OwnExtension.class)
			.run((context) -> assertThat(context).doesNotHaveBean(ReactiveExtension.class));
	}

	@EndpointWebExtension(endpoint = LoopMonitorEndpoint.class)
	static class OwnExtension {

	}

	static class ThreadRecording {

		/** A response is committed on the thread that made and encoded its body. */
		@Bean
		WebFilter threadRecorder() {
			return (exchange, chain) -> {
				if (exchange.getRequest().getPath().value().contains("loopmonitor")) {
					exchange.getResponse()
						.beforeCommit(() -> Mono.fromRunnable(() -> threads.add(Thread.currentThread().getName())));
				}
				return chain.filter(exchange);
			};
		}

	}

}
