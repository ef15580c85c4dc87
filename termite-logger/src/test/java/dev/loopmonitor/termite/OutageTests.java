package dev.loopmonitor.termite;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.AppenderBase;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * Sinks that hang or fail. Where a call must not wait, it is allowed an hour, so that one
 * wait would fail the test.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OutageTests {

	private static final Duration HOUR = Duration.ofHours(1);

	private static final SinkSettings STDOUT = SinkSettings.of("stdout");

	/** Its thread is a plain one, which only Netty itself knows for a loop. */
	private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, (ThreadFactory) Thread::new,
			NioIoHandler.newFactory());

	private final CompletableFuture<Void> entered = new CompletableFuture<>();

	private final CompletableFuture<Void> release = new CompletableFuture<>();

	private final ByteArrayOutputStream blocked = new ByteArrayOutputStream() {
		@Override
		@SuppressWarnings("UnsynchronizedOverridesSynchronized")
		public void write(byte[] bytes, int offset, int length) {
			OutageTests.this.entered.complete(null);
			OutageTests.this.release.join();
			super.write(bytes, offset, length);
		}
	};

	private final ByteArrayOutputStream healthy = new ByteArrayOutputStream();

	@TempDir
	Path directory;

	@AfterEach
	void releaseAll() {
		this.release.complete(null);
		this.loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
	}

	@Test
	void aBlockedConsoleHoldsUpNeitherALoopNorAnotherSink() {
		try (TermiteLogger logger = small(STDOUT, SinkSettings.of("stderr")).build()) {
			blockTheWriter(logger);
			for (int i = 2; i <= 300; i++) {
				onLoop(() -> logger.info("x"));
				while (this.healthy.size() < 2 * i) {
					LockSupport.parkNanos(100_000);
				}
			}
			long dropped = logger.dropped();
			assertThat(dropped).isBetween(300L - 2 * 16, 300L - 16);
			this.release.complete(null);
			Loggers.flush(logger);
			List<String> lines = this.blocked.toString(StandardCharsets.UTF_8).lines().toList();
			assertThat(lines).containsOnlyOnce("Termite dropped " + dropped + " events for stdout");
			assertThat(lines).filteredOn("x"::equals).hasSize(300 - (int) dropped);
			assertThat(this.healthy.toString(StandardCharsets.UTF_8)).isEqualTo("x\n".repeat(300));
		}
	}

	@Test
	void reactorsParallelThreadsDoNotWaitEither() {
		try (TermiteLogger logger = small(STDOUT).build()) {
			blockTheWriter(logger);
			Mono.fromRunnable(() -> flood(logger, 100)).subscribeOn(Schedulers.parallel()).block();
			assertThat(logger.dropped()).isPositive();
			this.release.complete(null);
		}
	}

	@Test
	void aQueueIsBoundedInBytes() {
		try (TermiteLogger logger = small(STDOUT).queue(10_000, 1 << 20).build()) {
			Map<String, String> data = Map.of("k", "v".repeat(100_000));
			blockTheWriter(logger);
			onLoop(() -> {
				for (int i = 0; i < 100; i++) {
					logger.info("x", data);
				}
			});
			assertThat(logger.dropped()).isBetween(80L, 90L);
			this.release.complete(null);
		}
	}

	@Test
	void anOrdinaryThreadWaitsForRoom() throws InterruptedException {
		try (TermiteLogger logger = small(STDOUT).build()) {
			blockTheWriter(logger);
			Thread caller = new Thread(() -> flood(logger, 99));
			caller.start();
			await().until(() -> caller.getState() == Thread.State.TIMED_WAITING);
			this.release.complete(null);
			caller.join();
		}
		assertThat(this.blocked.toString(StandardCharsets.UTF_8)).isEqualTo("x\n".repeat(100));
	}

	@Test
	void anOutageCostsAnOrdinaryThreadOneWaitAndKeepsItsInterrupt() {
		try (TermiteLogger logger = small(STDOUT).maxWait(Duration.ofMillis(200)).build()) {
			blockTheWriter(logger);
			Thread.currentThread().interrupt();
			flood(logger, 10_000);
			assertThat(Thread.interrupted()).isTrue();
			assertThat(logger.dropped()).isGreaterThan(9_900);
			this.release.complete(null);
		}
	}

	@Test
	void closingGivesUpOnABlockedSinkAndStillEmptiesTheOthers() {
		TermiteLogger logger = small(STDOUT, SinkSettings.of("stderr")).closeTimeout(Duration.ofMillis(500)).build();
		logger.info("first");
		await().until(() -> !logger.flush(Duration.ofMillis(50)) && this.healthy.size() > 0);
		flood(logger, 10);
		logger.close();
		assertThat(this.healthy.toString(StandardCharsets.UTF_8)).isEqualTo("first\n" + "x\n".repeat(10));
		assertThat(logger.dropped()).isEqualTo(10);
	}

	@Test
	void aLoopWaitsForNeitherFlushNorClose() {
		Set<Thread> before = Thread.getAllStackTraces().keySet();
		TermiteLogger logger = small(STDOUT).closeTimeout(HOUR).build();
		List<Thread> writers = Thread.getAllStackTraces()
			.keySet()
			.stream()
			.filter((thread) -> !before.contains(thread) && thread.getName().startsWith("termite"))
			.toList();
		assertThat(writers).isNotEmpty();
		onLoop(() -> {
			logger.info("x");
			assertThat(logger.flush(HOUR)).isFalse();
			logger.close();
		});
		this.release.complete(null);
		await().until(() -> this.blocked.toString(StandardCharsets.UTF_8).equals("x\n"));
		await().until(() -> writers.stream().noneMatch(Thread::isAlive));
	}

	@Test
	void aHungAppenderDoesNotHoldUpALoop() {
		LoggerContext context = new LoggerContext();
		context.setMDCAdapter(new LogbackMDCAdapter());
		List<String> messages = new CopyOnWriteArrayList<>();
		AppenderBase<ILoggingEvent> hung = new AppenderBase<>() {
			@Override
			protected void append(ILoggingEvent event) {
				OutageTests.this.release.join();
				messages.add(event.getFormattedMessage());
			}
		};
		hung.start();
		context.getLogger("app").addAppender(hung);
		try (TermiteLogger logger = small().build()) {
			logger.addLogger(context.getLogger("app"));
			onLoop(() -> flood(logger, 100));
			this.release.complete(null);
		}
		assertThat(messages).hasSize(17).contains("Termite dropped 84 events for logger app");
	}

	@Test
	void aSinkThatThrowsLosesOnlyItsOwnCopy() {
		try (TermiteLogger logger = small(SinkSettings.of("stderr")).build()) {
			logger.addLogger(CharBuffer.allocate(0));
			flood(logger, 3);
			Loggers.flush(logger);
			assertThat(this.healthy.toString(StandardCharsets.UTF_8)).isEqualTo("x\nx\nx\n");
			assertThat(logger.dropped()).isEqualTo(3);
		}
	}

	@Test
	void aDeadUdpSyslogIsNoticedAndToldOnItsReturn() throws IOException {
		Listener gone = Listener.udp();
		int port = gone.port();
		try (TermiteLogger logger = small(gone.syslog()).build()) {
			gone.close();
			onLoop(() -> flood(logger, 5));
			Loggers.flush(logger);
			assertThat(logger.dropped()).isEqualTo(5);
			try (Listener back = Listener.udp(port)) {
				logger.info("back");
				Loggers.flush(logger);
				assertThat(back.received()).satisfiesExactly((line) -> assertThat(line).endsWith(" back {}"),
						(line) -> assertThat(line).contains("shop:termite", "Termite dropped 5 events",
								"{\"dropped\":5,"));
			}
		}
	}

	@Test
	void aSyslogSocketThatIsNotReadDoesNotHoldUpALoop() throws IOException {
		Path socket = this.directory.resolve("log");
		try (Listener deaf = Listener.unix(socket);
				TermiteLogger logger = small(SinkSettings.syslogSocket(socket)).queue(4096, 1 << 20).build()) {
			onLoop(() -> flood(logger, 4000));
			await().atMost(Loggers.PATIENCE).until(() -> logger.dropped() > 0);
			await().atMost(Loggers.PATIENCE).until(() -> {
				logger.info("back");
				return deaf.received().stream().anyMatch((line) -> line.contains("Termite dropped"));
			});
		}
	}

	@Test
	void aRestartedSyslogSocketLosesNothing() throws IOException {
		Path socket = this.directory.resolve("log");
		try (TermiteLogger logger = small(SinkSettings.syslogSocket(socket)).build()) {
			for (String life : List.of("first", "second")) {
				Files.deleteIfExists(socket);
				try (Listener daemon = Listener.unix(socket)) {
					logger.info(life);
					Loggers.flush(logger);
					assertThat(daemon.received()).singleElement().asString().endsWith(life + " {}");
				}
			}
		}
	}

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void aFileThatBecomesUnwritableIsWrittenAgainLater() throws IOException {
		Path file = this.directory.resolve("a.log");
		try (TermiteLogger logger = small(SinkSettings.file(file)).build()) {
			Files.delete(file);
			Files.createDirectory(file);
			onLoop(() -> flood(logger, 5));
			Loggers.flush(logger);
			Files.delete(file);
			logger.info("back");
		}
		assertThat(Files.readAllLines(file)).containsExactly("back", "Termite dropped 5 events for file " + file);
	}

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void aFileThatHangsHoldsUpNeitherStartUpNorALoop() throws IOException, InterruptedException {
		Path pipe = this.directory.resolve("pipe");
		assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
		try (TermiteLogger logger = small(SinkSettings.file(pipe)).build()) {
			onLoop(() -> flood(logger, 100));
			try (BufferedReader reader = Files.newBufferedReader(pipe)) {
				assertThat(reader.lines().filter((line) -> !line.equals("x")).findFirst())
					.contains("Termite dropped " + logger.dropped() + " events for file " + pipe);
			}
		}
	}

	private TermiteBuilder small(SinkSettings... sinks) {
		return Loggers.to(sinks).console(this.blocked, this.healthy, false).queue(16, 1 << 20).maxWait(HOUR);
	}

	/**
	 * Logs one event. Until its first write blocks, the writer still empties the queue.
	 */
	private void blockTheWriter(TermiteLogger logger) {
		logger.info("x");
		this.entered.join();
	}

	private void onLoop(Runnable task) {
		CompletableFuture.runAsync(task, this.loop).join();
	}

	private static void flood(TermiteLogger logger, int events) {
		for (int i = 0; i < events; i++) {
			logger.info("x");
		}
	}

}
