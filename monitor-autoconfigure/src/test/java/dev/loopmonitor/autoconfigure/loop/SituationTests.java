package dev.loopmonitor.autoconfigure.loop;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;
import shop.Gates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** What teams have met in production, against a real server. */
class SituationTests {

	private static final List<Stall> heard = new CopyOnWriteArrayList<>();

	private static RunningShop shop;

	private static Gates gates;

	@BeforeAll
	static void start() {
		shop = new RunningShop("server.http2.enabled=true", "spring.http.codecs.max-in-memory-size=-1");
		gates = shop.context.getBean(Gates.class);
		shop.monitor().onStall(heard::add);
		shop.get("/ping");
		shop.get("/upstream?ms=1");
	}

	@AfterAll
	static void stop() {
		shop.close();
	}

	@AfterEach
	void release() {
		gates.release();
	}

	/** Returns the stalls that began during an action, once all have ended. */
	private static List<Stall> during(Runnable action) throws InterruptedException {
		Instant start = Instant.now();
		action.run();
		await().atMost(RunningShop.PATIENCE)
			.until(() -> shop.monitor().catchUp(RunningShop.PATIENCE)
					&& shop.monitor().snapshot().stalls().stream().noneMatch(Stall::open));
		assertThat(shop.monitor().catchUp(RunningShop.PATIENCE)).isTrue();
		return heard.stream().filter((stall) -> stall.start().isAfter(start)).toList();
	}

	/**
	 * Returns a request's longest stall. It is repeated only if the kernel and the
	 * collector show that they took over half of that time, whatever the monitor made of
	 * it.
	 */
	private static Stall stallOf(String path) throws InterruptedException {
		for (int attempt = 1;; attempt++) {
			long before = Disturbance.nanos();
			Stall stall = Collections.max(during(() -> shop.get(path)), Comparator.comparing(Stall::duration));
			if (2 * (Disturbance.nanos() - before) < stall.duration().toNanos() || attempt == 5) {
				return stall;
			}
		}
	}

	private static void assertNamed(Stall stall, Cause cause, String method, String route) {
		assertThat(stall.cause()).as(stall.report()).isEqualTo(cause);
		assertThat(stall.frame()).as(stall.report()).contains(method);
		assertThat(stall.route()).as(stall.report()).isEqualTo(route);
	}

	@Test
	void filterThatWaitsOnASocket() throws InterruptedException {
		Stall stall = stallOf("/ping?lookup=secret-token");
		assertNamed(stall, Cause.IO, "shop.LookupFilter.filter(LookupFilter.java:", "GET /ping");
		assertThat(stall.operation()).endsWith(".read");
		assertThat(stall.cpuTime()).isLessThan(stall.duration().dividedBy(2));
		assertThat(shop.get("/actuator/loopmonitor")).doesNotContain("secret-token");
	}

	@Test
	void anotherThreadHoldsTheLogAppender() throws InterruptedException {
		CountDownLatch holding = new CountDownLatch(1);
		AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
			@Override
			protected void append(ILoggingEvent event) {
				if (event.getMessage().equals("slow")) {
					holding.countDown();
					gates.await();
				}
			}
		};
		appender.start();
		ch.qos.logback.classic.Logger root = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("ROOT");
		root.addAppender(appender);
		try {
			new Thread(() -> root.warn("slow"), "importer-1").start();
			holding.await();
			CompletableFuture<?> request = shop.send("/log");
			Stall stall = shop.awaitStall((found) -> found.open() && found.seconds() > 2);
			assertNamed(stall, Cause.LOCK, "ShopController.log(", "GET /log");
			assertThat(stall.lockOwner().name()).isEqualTo("importer-1");
			assertThat(stall.lockOwner().stack()).anyMatch((frame) -> frame.contains("Gates.await"));
			assertThat(stall.lockOwner().deadlock()).isFalse();
			gates.release();
			request.join();
		}
		finally {
			root.detachAppender(appender);
		}
	}

	@Test
	void loopsThatContendForOneSlowLockMakeOneCulprit() throws InterruptedException {
		shop.get("/contend?ms=1");
		ConnectionProvider connections = ConnectionProvider.create("test", 4);
		HttpClient client = HttpClient.create(connections).runOn(gates.clientLoops).baseUrl(shop.url(""));
		Consumer<String> fourAtOnce = (path) -> Flux.range(0, 4)
			.flatMap((i) -> client.get().uri(path).responseContent())
			.blockLast(RunningShop.PATIENCE);
		// Connect first, since one of the loops is also the one that accepts.
		fourAtOnce.accept("/slow?ms=500");
		List<Stall> stalls = during(() -> fourAtOnce.accept("/contend?ms=700")).stream()
			.filter((stall) -> stall.seconds() > 0.65)
			.toList();
		connections.dispose();
		assertThat(stalls).extracting(Stall::loop).hasSize(4).doesNotHaveDuplicates();
		assertThat(stalls).extracting(Stall::culprit).as("%s", stalls).containsOnly(stalls.get(0).culprit());
		assertThat(shop.monitor().snapshot().culprits())
			.filteredOn((culprit) -> culprit.id().equals(stalls.get(0).culprit()))
			.singleElement()
			.satisfies(
					(culprit) -> assertNamed(culprit.worst(), Cause.LOCK, "ShopController.contend(", "GET /contend"));
	}

	@Test
	void hashingStallsOnALoopAndNotOnAnotherScheduler() throws InterruptedException {
		assertNamed(stallOf("/hash"), Cause.CPU, "shop.Work.hash(", "GET /hash");
		assertThat(during(() -> shop.get("/hash/offloaded"))).noneMatch(SituationTests::blamesTheShop);
	}

	@Test
	void compressionInNativeCodeIsComputing() throws InterruptedException {
		Stall stall = stallOf("/compress");
		assertNamed(stall, Cause.CPU, "shop.Work.compress(", "GET /compress");
		assertThat(stall.operation()).isEqualTo("java.util.zip.Deflater.deflate");
	}

	@Test
	void decodingALargeReplyNamesTheDecoder() throws InterruptedException {
		// The first request loads the decoder.
		shop.get("/decode");
		Stall stall = stallOf("/decode");
		assertNamed(stall, Cause.CPU, "Decoder.decode(", "GET /decode");
		assertThat(stall.stack()).noneMatch((frame) -> frame.startsWith("shop."));
	}

	@ParameterizedTest
	@EnumSource(names = { "HTTP11", "H2C" })
	void healthCheckBehindABlockingQueryIsNotBlamed(HttpProtocol protocol) throws InterruptedException {
		ConnectionProvider connections = (protocol == HttpProtocol.H2C) ? ConnectionProvider.create("test", 1)
				: ConnectionProvider.newConnection();
		HttpClient client = HttpClient.create(connections)
			.runOn(gates.clientLoops)
			.protocol(protocol)
			.baseUrl(shop.url(""));
		client.get().uri("/ping").responseContent().blockLast(RunningShop.PATIENCE);
		List<Stall> stalls = during(() -> {
			CompletableFuture<?> query = client.get().uri("/query/42").responseContent().then().toFuture();
			shop.awaitStall((stall) -> stall.open() && stall.route() != null);
			// Under HTTP/2 they share the query's connection. Otherwise there are enough
			// connections for one to share its loop.
			CompletableFuture<?> checks = Flux.range(0, 2 * LoopResources.DEFAULT_IO_WORKER_COUNT)
				.flatMap((i) -> client.get().uri("/ping").responseContent().then())
				.then()
				.toFuture();
			shop.awaitStall((stall) -> stall.open() && stall.seconds() > 0.8);
			assertThat(checks).isNotDone();
			gates.release();
			CompletableFuture.allOf(query, checks).join();
		});
		connections.dispose();
		assertThat(stalls).filteredOn(SituationTests::blamesTheShop)
			.extracting(Stall::route)
			.containsExactly("GET /query/{id}");
	}

	@Test
	void runawayRegexIsOpenAndGrowingAndThenCountedOnce() throws InterruptedException {
		AtomicLong sequence = new AtomicLong();
		List<Stall> stalls = during(() -> {
			CompletableFuture<?> request = shop.send("/regex");
			Stall first = shop
				.awaitStall((stall) -> stall.open() && stall.cause() == Cause.CPU && stall.frame() != null);
			assertNamed(first, Cause.CPU, "shop.Work.match(", "GET /regex");
			shop.awaitStall((stall) -> stall.sequence() == first.sequence() && stall.open()
					&& stall.seconds() > first.seconds() + 0.3);
			sequence.set(first.sequence());
			gates.release();
			request.join();
		});
		assertThat(stalls).filteredOn((stall) -> stall.sequence() == sequence.get()).hasSize(1);
	}

	@Test
	void thousandsOfShortTasksAreAFlood() throws InterruptedException {
		Stall stall = stallOf("/flood");
		assertNamed(stall, Cause.FLOOD, "shop.", "GET /flood");
		// Once the method is inlined, its safepoint can be in the lambda.
		assertThat(stall.frame()).containsAnyOf("Work.tick(", "ShopController.lambda$flood$");
	}

	@Test
	void slowUpstreamIsNothing() throws InterruptedException {
		assertThat(during(() -> shop.get("/upstream?ms=5000")))
			.noneMatch((stall) -> stall.seconds() > 2 || blamesTheShop(stall));
	}

	@Test
	void fullCollectionDuringAShortSpanBlamesNobody() throws InterruptedException {
		// A chain cannot be marked in parallel, so collecting it is slow on any machine.
		Object[] ballast = {};
		for (int i = 0; i < 8_000_000; i++) {
			ballast = new Object[] { ballast };
		}
		assertThat(during(() -> shop.get("/collect"))).anyMatch((stall) -> stall.cause() == Cause.GC)
			.noneMatch(SituationTests::blamesTheShop);
		assertThat(ballast.length).as("the ballast, which this keeps alive").isOne();
	}

	@Test
	void blockThatOverlapsACollectionIsStillNamed() throws InterruptedException {
		List<Stall> stalls = during(() -> {
			CompletableFuture<?> request = shop.send("/query/1");
			shop.awaitStall(Stall::open);
			long start = System.nanoTime();
			System.gc();
			double pause = (System.nanoTime() - start) / 1e9;
			shop.awaitStall((stall) -> stall.open() && stall.seconds() > 1 + 2 * pause);
			gates.release();
			request.join();
		});
		assertNamed(Collections.max(stalls, Comparator.comparing(Stall::duration)), Cause.WAITING, "Gates.await(",
				"GET /query/{id}");
	}

	@Test
	void loopThatGetsLittleCpuBlamesNobody() throws InterruptedException {
		assumeTrue(Files.exists(Path.of("/proc/thread-self/schedstat")));
		shop.get("/spin?cpuMs=1");
		AtomicBoolean hogging = new AtomicBoolean(true);
		List<Stall> stalls;
		try {
			for (int i = 0; i < 10 * Runtime.getRuntime().availableProcessors(); i++) {
				new Thread(() -> {
					while (hogging.get()) {
						Thread.onSpinWait();
					}
				}).start();
			}
			stalls = during(() -> {
				shop.get("/spin?cpuMs=25");
				shop.get("/spin?cpuMs=25");
				shop.get("/spin?cpuMs=25");
			});
		}
		finally {
			hogging.set(false);
		}
		assertThat(stalls).anyMatch((stall) -> stall.cause() == Cause.STARVED).noneMatch(SituationTests::blamesTheShop);
	}

	@Test
	void tenThousandPathsAddNoSeries() {
		Supplier<Long> series = () -> shop.get("/actuator/prometheus")
			.lines()
			.filter((line) -> line.matches("loopmonitor_(?!culprit|hotspot|route).*"))
			.count();
		long before = series.get();
		ConnectionProvider connections = ConnectionProvider.create("paths", 4);
		HttpClient client = HttpClient.create(connections).runOn(gates.clientLoops).baseUrl(shop.url(""));
		assertThat(Flux.range(0, 10_000)
			.flatMap((i) -> client.get().uri("/item/" + i).responseContent().aggregate().asString(), 4)
			.count()
			.block(Duration.ofMinutes(5))).isEqualTo(10_000);
		connections.dispose();
		assertThat(series.get()).isEqualTo(before);
		// Series for lines and routes come with their time, and hold patterns only.
		assertThat(shop.get("/actuator/prometheus")).doesNotContainPattern("/item/\\d");
	}

	private static boolean blamesTheShop(Stall stall) {
		return stall.cause() != Cause.CLASS_LOADING && stall.frame() != null && stall.frame().startsWith("shop.");
	}

}
