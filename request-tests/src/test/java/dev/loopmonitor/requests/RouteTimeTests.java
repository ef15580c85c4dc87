package dev.loopmonitor.requests;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

import depot.Work;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.profile.RouteProfile;
import dev.loopmonitor.loop.stall.RouteTime;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Calls below the threshold have their route, and routes their loop time. */
class RouteTimeTests {

	@Test
	void shortCallsAreChargedToTheirRoutesAndNotToATrigger() {
		try (RunningDepot depot = new RunningDepot(List.of(), RunningDepot.BRAVE).warmUp(List.of("client", "encode"))) {
			HttpClient client = depot.client(HttpProtocol.HTTP11);
			Mono<Void> shared = Mono.defer(() -> {
				CompletableFuture<Void> reply = RunningDepot.send(client, RunningDepot.order("sink", 20)).toFuture();
				return RunningDepot.send(client, RunningDepot.order("publish", 0))
					.delaySubscription(Duration.ofMillis(5), Schedulers.boundedElastic())
					.repeat(() -> !reply.isDone())
					.then();
			});
			Disposable load = Flux.merge(RunningDepot.send(client, RunningDepot.order("client", 12)).repeat(),
					RunningDepot.send(client, RunningDepot.order("encode", 4))
						.delaySubscription(Duration.ofMillis(10), Schedulers.boundedElastic())
						.repeat(),
					shared.repeat())
				.subscribe();
			try {
				await().atMost(RunningDepot.PATIENCE)
					.during(Duration.ofSeconds(2))
					.untilAsserted(() -> assertRoutes(depot));
			}
			finally {
				load.dispose();
			}
		}
	}

	private static void assertRoutes(RunningDepot depot) {
		Profile profile = depot.monitor.snapshot().profile();
		Map<String, Duration> blocked = profile.routes()
			.stream()
			.collect(Collectors.toMap(RouteProfile::route, RouteProfile::blocked));
		Duration truth = Work.PLANTED.stream()
			.filter((planted) -> planted.order().route().contains("client") && planted.start().isAfter(profile.from())
					&& planted.end().isBefore(profile.to()))
			.map((planted) -> Duration.between(planted.start(), planted.end()))
			.reduce(Duration.ZERO, Duration::plus);
		assertThat(blocked).containsKeys("GET /client/{id}", "GET /encode/{id}");
		assertThat(blocked.get("GET /client/{id}")).isBetween(truth.dividedBy(2), truth.multipliedBy(2))
			.isGreaterThan(blocked.get("GET /encode/{id}"));
		assertThat(blocked.getOrDefault("GET /publish/{id}", Duration.ZERO)).isLessThan(truth.dividedBy(10));
		assertThat(profile.hotspots().get(0).frame()).startsWith("depot.Work.sleep");
		assertThat(profile.hotspots().get(0).routes()).extracting(RouteTime::route)
			.containsExactlyInAnyOrder("GET /client/{id}", "GET /encode/{id}");
		MeterRegistry meters = depot.context.getBean(MeterRegistry.class);
		for (String name : List.of("loopmonitor.route.time", "loopmonitor.route.blocked")) {
			assertThat(meters.find(name).tag("route", "GET /client/{id}").functionCounters()).singleElement()
				.satisfies((counter) -> assertThat(counter.count()).isGreaterThan(truth.toMillis() / 2e3));
		}
	}

}
