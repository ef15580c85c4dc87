package dev.loopmonitor.requests;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import depot.Order;
import depot.Work;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.HttpProtocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * Stalls among concurrent requests. {@code -Dstalls=1000} plants more of them.
 */
class ConcurrentRequestTests {

	private static final int STALLS = Integer.getInteger("stalls", 80);

	/** A short run has too few stalls to even out a busy moment of the machine. */
	private static final int MIN_MILLIS = (STALLS >= 1000) ? 80 : 150;

	private static final List<String> SHARED = List.of("sink", "sinkOnScheduler", "future", "cache");

	private static final List<String> ALL = Stream.concat(RunningDepot.PLACES.stream(), SHARED.stream()).toList();

	private static OtlpReceiver collector;

	private static RunningDepot depot;

	@BeforeAll
	static void start() throws IOException {
		collector = new OtlpReceiver();
		depot = new RunningDepot(List.of(), collector.properties()).warmUp(RunningDepot.PLACES);
	}

	@AfterAll
	static void stop() {
		depot.close();
		collector.close();
	}

	@Test
	void noStallHasAnotherRequestsRouteOrTraceAndMostHaveTheirOwn() throws InterruptedException {
		depot.settle();
		Random random = new Random(15);
		AtomicBoolean planting = new AtomicBoolean(true);
		AtomicInteger bystanders = new AtomicInteger();
		// Six clients, and a publisher, keep the same routes and pools busy without
		// blocking.
		CompletableFuture<Void> others = Flux.range(0, 7)
			.flatMap((client) -> Mono.delay(Duration.ofMillis(60), Schedulers.boundedElastic())
				.then(Mono.defer(() -> (client == 0) ? send("publish", 0, random)
						: send(RunningDepot.PLACES.get(random.nextInt(RunningDepot.PLACES.size())), 0, random)))
				.doOnSuccess((done) -> bystanders.incrementAndGet())
				.repeat(planting::get))
			.then()
			.toFuture();
		Flux.range(0, STALLS)
			.concatMap((index) -> Mono.delay(Duration.ofMillis(MIN_MILLIS + 50), Schedulers.boundedElastic())
				.thenReturn(index))
			.flatMap((index) -> send(ALL.get(index % ALL.size()), MIN_MILLIS + random.nextInt(40), random))
			.blockLast(RunningDepot.PATIENCE.plusSeconds(STALLS));
		planting.set(false);
		others.join();
		await().atMost(RunningDepot.PATIENCE).until(() -> depot.monitor.settle(RunningDepot.PATIENCE));

		Map<String, Integer> missed = new TreeMap<>();
		int own = 0;
		int named = 0;
		int all = 0;
		for (Stall stall : depot.stalls) {
			List<Order> orders = RunningDepot.ordersIn(stall);
			if (orders.isEmpty()) {
				continue;
			}
			assertThat(stall.route()).as(stall.report()).isIn(orNull(orders.stream().map(Order::route)));
			assertThat(stall.traceId()).as(stall.report()).isIn(orNull(orders.stream().map(Order::traceId)));
			if (orders.stream().noneMatch(ConcurrentRequestTests::isShared)) {
				all++;
				named += (stall.frame() != null) ? 1 : 0;
				if (stall.route() != null && stall.traceId() != null) {
					own++;
				}
				else {
					missed.merge(orders.get(0).route() + " " + stall.cause() + " " + stall.samples(), 1, Integer::sum);
				}
			}
		}
		Set<String> guilty = Work.PLANTED.stream()
			.map((planted) -> planted.order().traceId())
			.collect(Collectors.toSet());
		List<String> tagged = collector.traceIds()
			.stream()
			.filter((trace) -> collector.tags(trace).getOrDefault("stall.frame", "").startsWith("depot.Work.sleep"))
			.toList();
		System.out.printf(
				"%d stalls planted among %d other requests. Outside shared sources, %d of %d have their route"
						+ " and trace, and %d spans are tagged. Missed, with cause and stacks: %s%n",
				Work.PLANTED.size(), bystanders.get(), own, all, tagged.size(), missed);
		assertThat(guilty).containsAll(tagged);
		// A busy machine can keep the watchdog from a stack, and so from the line too.
		assertThat(named).isGreaterThan(STALLS / 4);
		assertThat(own / (double) ((STALLS >= 1000) ? all : named)).as(missed.toString()).isGreaterThanOrEqualTo(0.95);
	}

	private static Mono<Void> send(String place, int millis, Random random) {
		return RunningDepot.send(depot.client(random.nextBoolean() ? HttpProtocol.HTTP11 : HttpProtocol.H2C),
				RunningDepot.order(place, millis));
	}

	private static boolean isShared(Order order) {
		return SHARED.stream().anyMatch((place) -> order.route().contains("/" + place + "/"));
	}

	private static List<String> orNull(Stream<String> values) {
		return Stream.concat(values, Stream.of((String) null)).toList();
	}

}
