package dev.loopmonitor.autoconfigure.loop;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import reactor.core.publisher.Mono;
import reactor.netty.http.HttpResources;
import reactor.netty.resources.LoopResources;
import shop.Gates;

import org.springframework.beans.CachedIntrospectionResults;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.web.reactive.function.client.WebClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Which loops an application runs on, from its start to its end and beyond. */
@ExtendWith(OutputCaptureExtension.class)
class LifecycleTests {

	@BeforeEach
	@AfterEach
	void forgetGlobalLoops() {
		HttpResources.disposeLoopsAndConnections();
	}

	/**
	 * Checks that the server, Boot's client and a plain client all run on timed loops.
	 */
	private static void assertTimed(RunningShop shop) {
		assertThat(shop.get("/whereami")).matches("reactor-http-\\w+-\\d+ timed");
		for (WebClient client : List.of(WebClient.create(), shop.context.getBean(WebClient.Builder.class).build())) {
			assertThat(client.get()
				.uri(shop.url("/ping"))
				.exchangeToMono((response) -> Mono.just(Whereabouts.ofThisThread()))
				.block(RunningShop.PATIENCE)).endsWith(" timed");
		}
		long before = spans(shop);
		shop.get("/ping");
		await().until(() -> spans(shop) > before);
	}

	private static long spans(RunningShop shop) {
		return shop.monitor().snapshot().groups().get(0).histogram().stream().mapToLong(Bucket::count).sum();
	}

	@Test
	void survivesStopAndStartPauseAndReopening(CapturedOutput output) {
		try (RunningShop shop = new RunningShop()) {
			assertTimed(shop);
			long before = spans(shop);
			shop.context.stop();
			shop.context.start();
			assertThat(spans(shop)).isGreaterThanOrEqualTo(before);
			assertTimed(shop);
			shop.context.pause();
			shop.context.restart();
			assertTimed(shop);
			assertThat(shop.monitor().snapshot().groups().get(0).loops()).hasSize(LoopResources.DEFAULT_IO_WORKER_COUNT)
				.allMatch((loop) -> loop.name().matches("reactor-http-\\w+-\\d+"));
		}
		try (RunningShop shop = new RunningShop()) {
			assertTimed(shop);
		}
		assertThat(output.getAll().lines())
			.noneMatch((line) -> line.contains("WARN") && line.contains("reactor.netty"));
	}

	@Test
	void twoLiveContextsAreBothMonitored() {
		try (RunningShop first = new RunningShop(); RunningShop second = new RunningShop("loopmonitor.buckets=7ms")) {
			assertTimed(first);
			assertTimed(second);
			assertThat(first.endpoint().at("/groups/0/histogram")).hasSize(6);
			assertThat(second.endpoint().at("/groups/0/histogram")).hasSize(2);
		}
	}

	@Test
	void disabledTouchesNothing() {
		try (RunningShop shop = new RunningShop("loopmonitor.enabled=false")) {
			assertThat(shop.get("/whereami")).matches("reactor-http-\\w+-\\d+ stock");
			assertThat(shop.context.getBeanNamesForType(LoopMonitor.class)).isEmpty();
			assertThat(shop.send("/actuator/loopmonitor").join().statusCode()).isEqualTo(404);
			assertThat(shop.get("/actuator/prometheus")).doesNotContain("loopmonitor_span");
		}
	}

	@Test
	void globalLoopsThatTheUserSetStayAndAreProbed(CapturedOutput output) {
		HttpResources.set(LoopResources.create("mine", 2, true));
		try (RunningShop shop = new RunningShop()) {
			assertThat(shop.get("/whereami")).matches("mine-\\w+-\\d+ stock");
			await().untilAsserted(() -> assertThat(shop.monitor().snapshot().groups())
				.filteredOn((group) -> group.kind() == GroupKind.EVENT_LOOP)
				.singleElement()
				.satisfies((group) -> {
					assertThat(group.name()).startsWith("mine-");
					assertThat(group.mode()).isEqualTo(GroupSnapshot.Mode.PROBE);
				}));
			assertThat(shop.endpoint().at("/groups/0/histogram").isNull()).isTrue();
			CompletableFuture<?> request = shop.send("/query/1");
			shop.awaitStall((stall) -> "GET /query/{id}".equals(stall.route()));
			shop.context.getBean(Gates.class).release();
			request.join();
		}
		assertThat(output.getAll()).containsOnlyOnce("are not timed, because other code used or set");
	}

	@Test
	void beansWithLoopsAreWatchedUnderTheirNames() {
		try (RunningShop shop = new RunningShop(RunningShop.builder(OwnLoops.class))) {
			assertThat(shop.get("/whereami")).matches("front-\\w+-\\d+ stock");
			assertThat(shop.monitor().snapshot().groups())
				.extracting((group) -> group.name() + " " + group.mode().label())
				.contains("frontLoops probe", "jobLoops probe");
		}
	}

	@Test
	void resourceFactoryWithoutGlobalLoopsIsTimedUnlessItHasASupplier() {
		for (boolean supplied : List.of(false, true)) {
			ReactorResourceFactory factory = new ReactorResourceFactory();
			factory.setUseGlobalResources(false);
			factory.setShutdownQuietPeriod(Duration.ZERO);
			if (supplied) {
				factory.setLoopResourcesSupplier(() -> LoopResources.create("supplied"));
			}
			try (RunningShop shop = new RunningShop(RunningShop.builder()
				.initializers((GenericApplicationContext context) -> context.registerBean(ReactorResourceFactory.class,
						() -> factory)))) {
				assertThat(shop.get("/whereami")).matches(supplied ? "supplied-.* stock" : "webflux-http-.* timed");
			}
		}
	}

	@Test
	void closingDuringStallsReturnsAndEndsOurThreads() {
		Set<Thread> before = new HashSet<>(Thread.getAllStackTraces().keySet());
		CompletableFuture<Void> end = new CompletableFuture<>();
		try (RunningShop shop = new RunningShop()) {
			Gates gates = shop.context.getBean(Gates.class);
			EventLoopGroup server = HttpResources.get().onServer(true);
			EventLoopGroup jobs = MonitoredLoops.group(shop.monitor(), "jobs", 1, NioIoHandler.newFactory());
			try {
				Future<?> job = jobs.submit(end::join);
				CompletableFuture<?> request = shop.send("/query/1");
				shop.awaitStall((stall) -> stall.open() && "GET /query/{id}".equals(stall.route()));
				shop.awaitStall((stall) -> stall.open() && stall.group().equals("jobs"));
				CompletableFuture<Void> closing = CompletableFuture.runAsync(shop::close);
				// Spring waits for the server's loops to end, so that stall has to.
				await().atMost(RunningShop.PATIENCE).until(server::isShuttingDown);
				gates.release();
				assertThat(closing).succeedsWithin(RunningShop.PATIENCE);
				await().atMost(RunningShop.PATIENCE).until(request::isDone);
				await().atMost(RunningShop.PATIENCE)
					.untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
						.filteredOn((thread) -> !before.contains(thread))
						.extracting(Thread::getName)
						.contains("jobs-1")
						.noneMatch((name) -> name.startsWith("loopmonitor") || name.startsWith("reactor-http")));
				assertThat(job).isNotDone();
				end.complete(null);
				assertThat(job).succeedsWithin(RunningShop.PATIENCE);
			}
			finally {
				gates.release();
				end.complete(null);
				jobs.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
			}
		}
	}

	@Test
	void twentyRestartsLeaveNoThreadOrClassLoaderBehind() throws IOException {
		// Libraries start threads of their own on first use, which keep that loader.
		try (RunningShop shop = new RunningShop()) {
			shop.get("/ping");
		}
		Set<Thread> before = new HashSet<>(Thread.getAllStackTraces().keySet());
		List<WeakReference<Object>> remains = new ArrayList<>();
		for (int i = 0; i < 20; i++) {
			restartInOwnLoader(remains);
		}
		await().atMost(RunningShop.PATIENCE).untilAsserted(() -> {
			System.gc();
			assertThat(Thread.getAllStackTraces().keySet()).filteredOn((thread) -> !before.contains(thread))
				.extracting(Thread::getName)
				.noneMatch((name) -> name.startsWith("loopmonitor") || name.startsWith("reactor-http"));
			assertThat(remains).filteredOn((reference) -> reference.get() != null).isEmpty();
		});
	}

	private static void restartInOwnLoader(List<WeakReference<Object>> remains) throws IOException {
		ClassLoader original = Thread.currentThread().getContextClassLoader();
		try (URLClassLoader loader = new URLClassLoader(new URL[0], original)) {
			Thread.currentThread().setContextClassLoader(loader);
			try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
				context.register(LoopMonitorAutoConfiguration.class, Resources.class);
				context.refresh();
				assertThat(HttpResources.get()
					.onServer(true)
					.submit(Whereabouts::ofThisThread)
					.syncUninterruptibly()
					.getNow()).endsWith(" timed");
				remains.add(new WeakReference<>(context.getBean(LoopMonitor.class).reader().groups().get(0)));
			}
			CachedIntrospectionResults.clearClassLoader(loader);
			remains.add(new WeakReference<>(loader));
		}
		finally {
			Thread.currentThread().setContextClassLoader(original);
		}
	}

	static class Resources {

		@Bean
		ReactorResourceFactory resources() {
			ReactorResourceFactory factory = new ReactorResourceFactory();
			factory.setShutdownQuietPeriod(Duration.ZERO);
			return factory;
		}

	}

	static class OwnLoops {

		@Bean(destroyMethod = "dispose")
		LoopResources frontLoops() {
			return LoopResources.create("front", 1, true);
		}

		@Bean(destroyMethod = "shutdownGracefully")
		EventLoopGroup jobLoops() {
			return new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("job", true), NioIoHandler.newFactory());
		}

		@Bean
		WebServerFactoryCustomizer<NettyReactiveWebServerFactory> runOnFrontLoops(LoopResources frontLoops) {
			return (factory) -> {
				factory.setResourceFactory(null);
				factory.addServerCustomizers((server) -> server.runOn(frontLoops));
			};
		}

	}

}
