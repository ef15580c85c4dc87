package dev.loopmonitor.hastur;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What a caller on an event loop relies on. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SafetyTests {

	private static final Duration PATIENCE = Duration.ofSeconds(20);

	@AutoClose
	private final Agent agent;

	private final List<Map<String, Object>> delivered = new ArrayList<>();

	/** Holds the sender thread until it is released. */
	private final Semaphore gate = new Semaphore(0);

	SafetyTests() throws IOException {
		this.agent = new Agent();
	}

	@Test
	void aLoopNeverWaitsWhileTheLookUpHangsAndTheQueueOverflows() throws Exception {
		Set<String> resolvingThreads = ConcurrentHashMap.newKeySet();
		HasturBuilder builder = this.agent.client().host("agent.invalid").queueMessages(10);
		builder.resolver = (host) -> {
			resolvingThreads.add(Thread.currentThread().getName());
			this.gate.acquireUninterruptibly();
			return InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 });
		};
		EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
		try (Hastur hastur = builder.build()) {
			long waits = loop.submit(() -> {
				everyKindOfCall(hastur);
				long before = waitsOfThisThread();
				for (int i = 0; i < 1000; i++) {
					everyKindOfCall(hastur);
				}
				return waitsOfThisThread() - before;
			}).get(30, TimeUnit.SECONDS);
			assertThat(waits).isZero();
			this.gate.release(100);
			assertThat(hastur.flush(PATIENCE)).isTrue();
			assertThat(this.agent.drain()).hasSize(10);
			assertThat(hastur.losses().dropped()).isEqualTo(1001 * 6 - 10);
			assertThat(resolvingThreads).containsExactly("hastur-sender");
		}
		finally {
			loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
		}
	}

	private static void everyKindOfCall(Hastur hastur) {
		hastur.counter("a");
		hastur.with("k", List.of(1)).gauge("b", 1.5);
		hastur.event("c", "subject", "body", "ops");
		hastur.log("d", Map.of("k", "v"));
		hastur.heartbeat();
		hastur.time("e", () -> 1);
	}

	private static long waitsOfThisThread() {
		ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(Thread.currentThread().getId());
		return info.getWaitedCount() + info.getBlockedCount();
	}

	@Test
	void argumentsAndIdentityAreThoseOfTheCall() {
		try (Hastur hastur = gated().build()) {
			List<Object> readings = new ArrayList<>(List.of(1));
			Map<String, Object> labels = new HashMap<>(Map.of("k", "then"));
			hastur.mark("holds the sender");
			hastur.with(labels).compound("c", readings);
			readings.add(2);
			labels.put("k", "later");
			hastur.setPrefix("later.");
			this.gate.release(100);
		}
		assertThat(this.delivered.get(1)).containsEntry("name", "c").containsEntry("value", List.of(1));
		assertThat(label(this.delivered.get(1), "k")).isEqualTo("then");
		assertThat(label(this.delivered.get(1), "tid")).isEqualTo(Thread.currentThread().getId());
	}

	@Test
	void eachThreadKeepsItsOrderAndNoTwoMessagesShareATimestamp() throws InterruptedException {
		List<Thread> threads;
		try (Hastur hastur = Hastur.builder().flushTimeout(PATIENCE).deliverWith(this.delivered::add).build()) {
			threads = IntStream.range(0, 4)
				.mapToObj((index) -> new Thread(() -> LongStream.range(0, 2000).forEach((i) -> hastur.gauge("g", i))))
				.toList();
			threads.forEach(Thread::start);
			for (Thread thread : threads) {
				thread.join();
			}
		}
		for (Thread thread : threads) {
			assertThat(this.delivered.stream()
				.filter((message) -> label(message, "tid").equals(thread.getId()))
				.map((message) -> message.get("value"))
				.toList()).isEqualTo(LongStream.range(0, 2000).boxed().toList());
		}
		assertThat(this.delivered.stream().map((message) -> message.get("timestamp")).distinct().count())
			.isEqualTo(8000);
	}

	@Test
	void overflowInBytesIsCountedAndWarnedOfOnceByTheSender() {
		Logger logger = (Logger) LoggerFactory.getLogger(Hastur.class);
		ListAppender<ILoggingEvent> log = new ListAppender<>() {
			@Override
			protected void append(ILoggingEvent event) {
				event.prepareForDeferredProcessing();
				super.append(event);
			}
		};
		log.start();
		logger.addAppender(log);
		try (Hastur hastur = gated().queueBytes(10_000).build()) {
			for (int round = 1; round <= 2; round++) {
				for (int i = 0; i < 10; i++) {
					hastur.log("x".repeat(3000));
				}
				this.gate.release(3);
				assertThat(hastur.flush(PATIENCE)).isTrue();
				assertThat(hastur.losses().dropped()).isEqualTo(7L * round);
			}
			assertThat(log.list).singleElement().satisfies((event) -> {
				assertThat(event.getFormattedMessage()).startsWith("Dropped 7 Hastur messages");
				assertThat(event.getThreadName()).isEqualTo("hastur-sender");
			});
		}
		finally {
			logger.detachAppender(log);
		}
	}

	@Test
	void flushAndCloseGiveUpOnAStuckSender() throws InterruptedException {
		CountDownLatch stuck = new CountDownLatch(1);
		Hastur hastur = Hastur.builder().flushTimeout(Duration.ofMillis(50)).deliverWith((message) -> {
			stuck.countDown();
			this.gate.acquire();
		}).build();
		hastur.mark("stuck");
		hastur.mark("queued");
		stuck.await();
		assertThat(hastur.flush()).isFalse();
		hastur.close();
		hastur.mark("late");
		assertThat(hastur.losses().dropped()).isEqualTo(2);
		this.gate.release(100);
	}

	@Test
	void theFirstMessageAfterAnAgentReturnsArrives() throws IOException {
		try (Hastur hastur = this.agent.client().build()) {
			int port = this.agent.port();
			this.agent.close();
			hastur.mark("lost");
			assertThat(hastur.flush(PATIENCE)).isTrue();
			try (Agent returned = new Agent(port)) {
				hastur.mark("heard");
				assertThat(returned.next().get("name").asString()).isEqualTo("heard");
			}
			assertThat(hastur.losses().unsent()).isZero();
		}
	}

	@Test
	void sendingBeginsWhenTheHostResolves() throws IOException {
		AtomicBoolean known = new AtomicBoolean();
		HasturBuilder builder = this.agent.client().host("agent.invalid");
		builder.resolver = (host) -> {
			if (!known.get()) {
				throw new UnknownHostException(host);
			}
			return InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 });
		};
		try (Hastur hastur = builder.build()) {
			hastur.mark("early");
			assertThat(hastur.flush(PATIENCE)).isTrue();
			assertThat(hastur.losses().unsent()).isEqualTo(1);
			assertThat(hastur.losses().lastFailure()).contains("agent.invalid does not resolve");
			known.set(true);
			await().atMost(PATIENCE).until(() -> {
				long unsent = hastur.losses().unsent();
				hastur.mark("late");
				return hastur.flush(PATIENCE) && hastur.losses().unsent() == unsent;
			});
			assertThat(this.agent.next().get("name").asString()).isEqualTo("late");
		}
	}

	@Test
	void anInterruptedCallerKeepsItsFlagAndTheOneSocketStaysOpen() throws IOException {
		try (Hastur hastur = this.agent.client().build()) {
			Thread.currentThread().interrupt();
			hastur.mark("first");
			boolean flushed = hastur.flush(PATIENCE);
			assertThat(Thread.interrupted()).isTrue();
			assertThat(flushed).isTrue();
			assertThat(this.agent.next().get("name").asString()).isEqualTo("first");
			int port = this.agent.lastSenderPort;
			hastur.mark("second");
			assertThat(this.agent.next().get("name").asString()).isEqualTo("second");
			assertThat(this.agent.lastSenderPort).isEqualTo(port);
		}
	}

	@Test
	void whatCannotBeSentBecomesOneLogInItsPlace() throws IOException {
		List<Object> cyclic = new ArrayList<>();
		cyclic.add(cyclic);
		Object deep = 1;
		for (int i = 0; i < 100_000; i++) {
			deep = List.of(deep);
		}
		Object unreadable = new Object() {
			@Override
			public String toString() {
				throw new IllegalStateException("planted");
			}
		};
		Object[][] cases = { { Double.NaN, "NaN" }, { "é".repeat(40_000), "larger" },
				{ "x".repeat(5_000_000), "larger" }, { cyclic, "contains itself" }, { deep, "nested" },
				{ unreadable, "threw" } };
		try (Hastur hastur = this.agent.client().build()) {
			for (Object[] test : cases) {
				hastur.compound("value", test[0]);
				hastur.with("k", test[0]).mark("label");
				hastur.mark("after");
				assertThat(hastur.flush(PATIENCE)).isTrue();
				List<JsonNode> messages = this.agent.drain();
				assertThat(messages).extracting((message) -> message.get("type").asString())
					.containsExactly("log", "log", "mark");
				assertThat(messages.get(0).get("subject").asString()).contains("\"value\"", (String) test[1]);
				assertThat(messages.get(1).get("subject").asString()).contains("\"label\"", (String) test[1]);
			}
			assertThat(hastur.losses().unsent()).isEqualTo(2L * cases.length);
		}
	}

	@Test
	void aThrowingHookEndsNothing() {
		try (Hastur hastur = Hastur.builder().flushTimeout(PATIENCE).deliverWith((message) -> {
			if ("bad".equals(message.get("name"))) {
				throw new AssertionError("planted");
			}
			this.delivered.add(message);
		}).build()) {
			hastur.mark("bad");
			hastur.mark("good");
		}
		assertThat(this.delivered).extracting((message) -> message.get("type")).containsExactly("log", "mark");
		assertThat(this.delivered.get(1)).doesNotContainKey("client_pkt");
	}

	@Test
	void aFailureInABacklogMovesNoOtherTimestamp() throws InterruptedException {
		long afterCalls;
		try (Hastur hastur = gated().build()) {
			hastur.mark("holds the sender");
			hastur.at(1_700_000_000).gauge("bad", Double.NaN);
			hastur.mark("queued");
			afterCalls = Timestamps.micros(Instant.now());
			Thread.sleep(300);
			this.gate.release(3);
		}
		assertThat(this.delivered).extracting((message) -> message.get("type")).containsExactly("mark", "log", "mark");
		assertThat((Long) this.delivered.get(2).get("timestamp")).isLessThan(afterCalls + 150_000);
	}

	@Test
	void anInjectedClockAlsoStampsTheLogOfAFailure() {
		ManualClock clock = new ManualClock();
		try (Hastur hastur = gated().clock(clock).build()) {
			hastur.gauge("bad", Double.NaN);
			this.gate.release();
		}
		assertThat(this.delivered.get(0)).containsEntry("type", "log")
			.containsEntry("timestamp", Timestamps.micros(clock.instant()));
	}

	private HasturBuilder gated() {
		return Hastur.builder().flushTimeout(PATIENCE).deliverWith((message) -> {
			this.gate.acquire();
			this.delivered.add(message);
		});
	}

	private static Object label(Map<String, Object> message, String name) {
		return ((Map<?, ?>) message.get("labels")).get(name);
	}

}
