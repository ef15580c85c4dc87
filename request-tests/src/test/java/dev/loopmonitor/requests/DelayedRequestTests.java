package dev.loopmonitor.requests;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

import depot.Order;
import depot.Work;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoopResources;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Stall;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;

import org.springframework.context.annotation.Bean;
import org.springframework.http.client.ReactorResourceFactory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

/**
 * The requests that waited for a stall are told so. The server has one loop, and its
 * beans are lazy.
 */
class DelayedRequestTests {

	private static final int MILLIS = 700;

	private static OtlpReceiver collector;

	private static RunningDepot depot;

	@BeforeAll
	static void start() throws IOException {
		collector = new OtlpReceiver();
		depot = new RunningDepot(List.of(OneLoop.class),
				Stream.concat(Stream.of(collector.properties()), Stream.of("spring.main.lazy-initialization=true"))
					.toArray(String[]::new))
			.warmUp(List.of("functional", "client", "delay"));
	}

	@AfterAll
	static void stop() {
		depot.close();
		collector.close();
	}

	@BeforeEach
	void settle() throws InterruptedException {
		depot.settle();
	}

	private static List<Order> orders(String place, int count) {
		return Stream.generate(() -> RunningDepot.order(place, 0)).limit(count).toList();
	}

	private static void sendAll(HttpClient client, List<Order> orders) {
		Flux.fromIterable(orders).flatMap((order) -> RunningDepot.send(client, order)).blockLast(RunningDepot.PATIENCE);
	}

	private static Stall stallWhile(Order guilty, Runnable others) {
		CompletableFuture<Void> reply = RunningDepot.send(depot.newConnections(), guilty).toFuture();
		await().pollInterval(Duration.ofMillis(2)).until(() -> Work.BEGUN.contains(guilty));
		others.run();
		reply.join();
		return depot.stallOf(guilty);
	}

	private static void assertWaitedFor(Stall stall, Order order) {
		Map<String, String> tags = collector.tags(order.traceId());
		assertThat(tags).containsOnlyKeys("delay.seconds", "delay.cause", "delay.culprit")
			.contains(entry("delay.culprit", stall.culprit()), entry("delay.cause", "waiting"));
		// A busy machine can add a short stall of its own.
		assertThat(Double.parseDouble(tags.get("delay.seconds"))).isBetween(0.1, 2 * stall.seconds());
	}

	@ParameterizedTest
	@EnumSource(names = { "HTTP11", "H2C" })
	void requestsThatWaitedToBeReadAreToldAndCounted(HttpProtocol protocol) {
		HttpClient client = depot.client(protocol);
		sendAll(client, orders("filterThenWait", 5));
		double counted = counter();
		List<Order> delayed = orders("functional", 5);
		Order guilty = RunningDepot.order("functional", MILLIS);
		Stall stall = stallWhile(guilty, () -> sendAll(client, delayed));
		delayed.forEach((order) -> assertWaitedFor(stall, order));
		assertThat(collector.tags(guilty.traceId())).doesNotContainEntry("delay.culprit", stall.culprit());
		assertThat(stall.delayedRequests()).isEqualTo(5);
		assertThat(stall.report()).contains("Delayed requests: 5");
		assertThat(counter() - counted).isGreaterThanOrEqualTo(5);
		assertThat(depot.monitor.snapshot().culprits()).anySatisfy((culprit) -> {
			assertThat(culprit.id()).isEqualTo(stall.culprit());
			assertThat(culprit.delayedRequests()).isGreaterThanOrEqualTo(5);
		});
	}

	private static double counter() {
		return depot.context.getBean(MeterRegistry.class)
			.get("loopmonitor.requests.delayed")
			.tag("group", "one")
			.functionCounter()
			.count();
	}

	/** Netty accepts at most 16 in one poll. */
	@Test
	void newConnectionsThatWaitedToBeAcceptedAreToo() {
		List<Order> delayed = orders("functional", 40);
		Stall stall = stallWhile(RunningDepot.order("functional", 4 * MILLIS),
				() -> sendAll(depot.newConnections(), delayed));
		delayed.forEach((order) -> assertWaitedFor(stall, order));
		// The count ends a second after the stall, which a busy machine can need for
		// them.
		assertThat(stall.delayedRequests()).isBetween(2, 40);
	}

	@Test
	void requestWhoseTimerWaitedForAStalledSchedulerIsTold() {
		// Reactor hands timers to its threads in turn.
		List<Order> others = orders("delay", 2 * Schedulers.DEFAULT_POOL_SIZE);
		Stall stall = stallWhile(RunningDepot.order("hops", MILLIS),
				() -> others.parallelStream().forEach((order) -> depot.call(HttpProtocol.H2C, order)));
		List<Order> delayed = others.stream()
			.filter((order) -> stall.culprit().equals(collector.tags(order.traceId()).get("delay.culprit")))
			.toList();
		assertThat(stall.kind()).isEqualTo(GroupKind.SCHEDULER);
		assertThat(delayed).isNotEmpty()
			.hasSize(stall.delayedRequests())
			.allSatisfy((order) -> assertWaitedFor(stall, order));
	}

	@Test
	void requestAfterAStallDidNotWaitForIt() {
		Order guilty = RunningDepot.order("functional", 150);
		depot.call(HttpProtocol.HTTP11, guilty);
		Stall stall = depot.stallOf(guilty);
		Order later = RunningDepot.order("functional", 0);
		depot.call(HttpProtocol.HTTP11, later);
		assertThat(collector.tags(later.traceId())).doesNotContainEntry("delay.culprit", stall.culprit());
		assertThat(stall.delayedRequests()).isZero();
	}

	static class OneLoop {

		@Bean
		ReactorResourceFactory oneLoop(LoopMonitor monitor) {
			ReactorResourceFactory resources = new ReactorResourceFactory();
			resources.setUseGlobalResources(false);
			resources.setShutdownQuietPeriod(Duration.ZERO);
			resources.setLoopResourcesSupplier(() -> MonitoredLoopResources.create(monitor, "one", 1, true));
			return resources;
		}

	}

}
