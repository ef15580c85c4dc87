package dev.loopmonitor.autoconfigure.termite;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

import dev.loopmonitor.autoconfigure.hastur.HasturAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.RunningShop;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.termite.TermiteAppender;
import dev.loopmonitor.termite.TermiteLogger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.DefaultLifecycleProcessor;
import org.springframework.core.SpringProperties;
import reactor.netty.http.HttpResources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What a checkpoint of the process needs of a stopped context. */
@EnabledOnOs(OS.LINUX)
class StopAndStartTests {

	private static final Duration GAP = Duration.ofMillis(1500);

	private static final int QUEUE = 16;

	private final Receiver syslog = new Receiver();

	private final Receiver agent = new Receiver();

	@TempDir
	Path directory;

	/** The JDK opens a socket of its own with the first file channel, and keeps it. */
	@BeforeEach
	void useAFileChannel() throws IOException {
		FileChannel.open(Files.createFile(this.directory.resolve("first"))).close();
	}

	@AfterEach
	void closeListeners() throws IOException {
		this.syslog.close();
		this.agent.close();
	}

	@Test
	void aStoppedServerHoldsNoDescriptorAndLosesNothing() throws Exception {
		HttpResources.disposeLoopsAndConnections();
		SpringApplicationBuilder builder = RunningShop.builder()
			.properties(sinks())
			.properties("management.server.port=0", "management.server.address=127.0.0.1",
					"loopmonitor.management.own-loop=true", "loopmonitor.hastur.process-times=true",
					"loopmonitor.stall.threshold=1s", "spring.reactor.netty.shutdown-quiet-period=1s");
		Set<String> others = descriptors();
		try (RunningShop shop = new RunningShop(builder)) {
			shop.get("/ping");
			shop.endpoint();
			tell(shop.context, "before");
			awaitEverywhere("before");
			assertThat(openedSince(others)).anyMatch((open) -> open.contains("shop.log"))
				.anyMatch((open) -> open.contains("socket:"))
				.anyMatch((open) -> open.contains("eventpoll"));
			shop.monitor().settle(RunningShop.PATIENCE);
			int stalls = shop.monitor().snapshot().stalls().size();
			Profile before = shop.monitor().snapshot().totalProfile();

			tell(shop.context, "last");
			shop.context.stop();
			assertThat(Files.readString(log())).contains("last");
			tell(shop.context, "meanwhile");
			Thread.sleep(GAP.toMillis());
			assertThat(openedSince(others)).isEmpty();
			assertThat(Files.readString(log())).doesNotContain("meanwhile");

			assertThat(Thread.getAllStackTraces().keySet())
				.as("a watchdog that is parked for good, and so reads no file")
				.anyMatch((thread) -> thread.getName().equals("loopmonitor-watchdog")
						&& thread.getState() == Thread.State.WAITING);
			assertThat(shop.monitor().snapshot().watchdogSilence()).isZero();

			shop.context.start();
			awaitEverywhere("meanwhile");
			shop.monitor().settle(RunningShop.PATIENCE);
			Profile after = shop.monitor().snapshot().totalProfile();
			assertThat(shop.monitor().snapshot().stalls()).hasSize(stalls);
			assertThat(after.busy().minus(before.busy())).isLessThan(GAP);
			assertThat(after.blocked().minus(before.blocked())).isLessThan(GAP.dividedBy(2));

			shop.get("/ping");
			assertThat(shop.get("/actuator/health")).contains("UP");
			await().untilAsserted(() -> assertThat(shop.monitor().snapshot().groups())
				.filteredOn((group) -> group.name().startsWith("management"))
				.flatMap(GroupSnapshot::loops)
				.hasSize(1));
			tell(shop.context, "after");
			awaitEverywhere("after");
			assertThat(Files.readAllLines(log())).containsSubsequence("before", "last", "meanwhile", "after");
			assertThat(shop.context.getBean(TermiteLogger.class).dropped()).isZero();

			shop.context.pause();
			tell(shop.context, "paused");
			awaitEverywhere("paused");
			shop.context.restart();
			shop.endpoint();
		}
	}

	@Test
	void whatOverflowsDuringTheGapIsCountedAndNobodyWaits() {
		runner()
			.withPropertyValues("loopmonitor.termite.queue.size=" + QUEUE, "loopmonitor.termite.queue.max-wait=1h",
					"loopmonitor.hastur.queue-messages=" + QUEUE)
			.run((context) -> {
				context.stop();
				IntStream.range(0, QUEUE + 5).forEach((number) -> tell(context, "event" + number));
				assertThat(context.getBean(Hastur.class).losses().dropped()).isEqualTo(5);
				assertThat(context.getBean(TermiteLogger.class).dropped()).isEqualTo(3 * 5);
				context.start();
				awaitEverywhere("event" + (QUEUE - 1));
				await().untilAsserted(() -> assertThat(Files.readAllLines(log())).hasSize(QUEUE + 1)
					.endsWith("Termite dropped 5 events for file " + log()));
			});
	}

	@Test
	void closingAStoppedContextWritesWhatHasWaited() {
		runner().run((context) -> {
			context.stop();
			tell(context, "meanwhile");
		});
		awaitEverywhere("meanwhile");
	}

	@Test
	void aClosingContextHoldsNothingBack() throws IOException {
		runner().withPropertyValues("loopmonitor.termite.queue.size=" + QUEUE, "loopmonitor.termite.queue.max-wait=1m")
			.withBean(Farewell.class)
			.run((context) -> assertThat(context).hasNotFailed());
		assertThat(Files.readAllLines(log())).hasSize(2 * QUEUE).containsOnly("farewell");
	}

	@Test
	void anAppendersOwnSocketIsClosedToo() {
		Set<String> others = descriptors();
		ch.qos.logback.classic.Logger logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("shop.Own");
		TermiteAppender appender = new TermiteAppender();
		appender.setContext(logger.getLoggerContext());
		appender.setTransport("udp");
		appender.setPort(Integer.toString(this.syslog.port()));
		appender.start();
		logger.addAppender(appender);
		try {
			runner().run((context) -> {
				logger.warn("before");
				context.stop();
				logger.warn("meanwhile");
				assertThat(openedSince(others)).isEmpty();
				assertThat(this.syslog.received()).singleElement().asString().contains("before");
				context.start();
				await().until(() -> this.syslog.received().toString().contains("meanwhile"));
			});
		}
		finally {
			logger.detachAndStopAllAppenders();
		}
	}

	@Test
	void nothingIsOpenForACheckpointOnRefresh() {
		// Spring reads the property as this class is initialised, and must not act on it.
		assertThat(new DefaultLifecycleProcessor().isRunning()).isFalse();
		SpringProperties.setProperty(DefaultLifecycleProcessor.CHECKPOINT_PROPERTY_NAME, "onRefresh");
		Set<String> others = descriptors();
		List<Set<String>> atCheckpoint = new ArrayList<>();
		try {
			runner()
				.withBean("lifecycleProcessor", DefaultLifecycleProcessor.class, () -> new DefaultLifecycleProcessor() {
					@Override
					public void onRefresh() {
						atCheckpoint.add(openedSince(others));
						super.onRefresh();
					}
				})
				.run((context) -> {
					tell(context, "restored");
					awaitEverywhere("restored");
				});
		}
		finally {
			SpringProperties.setProperty(DefaultLifecycleProcessor.CHECKPOINT_PROPERTY_NAME, null);
		}
		assertThat(atCheckpoint).containsExactly(Set.of());
	}

	private ApplicationContextRunner runner() {
		return new ApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(TermiteAutoConfiguration.class, HasturAutoConfiguration.class))
			.withPropertyValues(sinks());
	}

	private Path log() {
		return this.directory.resolve("shop.log");
	}

	private String[] sinks() {
		String sink = "loopmonitor.termite.sinks";
		return new String[] { "loopmonitor.hastur.port=" + this.agent.port(), sink + "[0].type=file",
				sink + "[0].filename=" + log(), sink + "[0].shift-age=3", sink + "[1].type=syslog",
				sink + "[1].transport=udp", sink + "[1].port=" + this.syslog.port(), sink + "[2].type=hastur",
				sink + "[2].udp-port=" + this.agent.port() };
	}

	private static void tell(ConfigurableApplicationContext context, String word) {
		context.getBean(TermiteLogger.class).info(word);
		context.getBean(Hastur.class).counter("count." + word);
	}

	private void awaitEverywhere(String word) {
		await().untilAsserted(() -> {
			assertThat(Files.readAllLines(log())).contains(word);
			assertThat(this.syslog.received()).anyMatch((line) -> line.contains(word));
			assertThat(this.agent.received()).anyMatch((message) -> message.contains("\"count." + word + "\""))
				.anyMatch((message) -> message.contains(word) && !message.contains("count."));
		});
	}

	private Set<String> openedSince(Set<String> earlier) {
		Set<String> opened = descriptors();
		opened.removeAll(earlier);
		return opened;
	}

	/** Lists sockets, selectors and the test's files. The JVM itself keeps jars open. */
	private Set<String> descriptors() {
		Set<String> open = new HashSet<>();
		for (File link : new File("/proc/self/fd").listFiles()) {
			try {
				Path target = Files.readSymbolicLink(link.toPath());
				if (!target.isAbsolute() || target.startsWith(this.directory)) {
					open.add(link.getName() + " " + target);
				}
			}
			catch (IOException ex) {
				// It was closed after it was listed, as the listing's own is.
			}
		}
		return open;
	}

	record Farewell(TermiteLogger logger) implements DisposableBean {

		@Override
		public void destroy() {
			IntStream.range(0, 2 * QUEUE).forEach((number) -> this.logger.info("farewell"));
		}

	}

}
