package dev.loopmonitor.loop;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.snapshot.Unwatched;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.FastThreadLocalThread;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ProbeModeTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final LoopMonitor monitor = LoopMonitor.builder().applicationPackages(List.of("shop")).build();

	private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(2, new DefaultThreadFactory("theirs"),
			NioIoHandler.newFactory());

	@AfterEach
	void close() {
		ManualLoops.shutDown(this.group);
		this.monitor.close();
	}

	@Test
	void foreignLoopGetsLagStallsAndCulpritsButNoHistogram() {
		this.monitor.watch("foreign", this.group);
		CountDownLatch release = new CountDownLatch(1);
		this.group.execute(() -> Shop.reserve(() -> Latches.await(release)));
		await().atMost(PATIENCE)
			.untilAsserted(() -> assertThat(this.monitor.snapshot().stalls()).anySatisfy((stall) -> {
				assertThat(stall.frame()).contains("Shop.reserve");
				assertThat(stall.duration()).isGreaterThan(Duration.ofMillis(500));
			}));
		release.countDown();
		await().atMost(PATIENCE).until(() -> this.monitor.snapshot().stalls().stream().noneMatch(Stall::open));
		MonitorSnapshot snapshot = this.monitor.snapshot();
		assertThat(snapshot.culprits().get(0).cause()).isEqualTo(Cause.WAITING);
		assertThat(snapshot.groups()).singleElement().satisfies((group) -> {
			assertThat(List.of(group.name(), group.mode().label(), group.transport())).containsExactly("foreign",
					"probe", "nio");
			assertThat(group.histogram()).isNull();
			// The probe has not started the group's other loop.
			assertThat(group.loops()).singleElement().satisfies((loop) -> {
				assertThat(loop.lag()).isGreaterThan(Duration.ofMillis(500));
				assertThat(loop.busyRatio()).isNull();
			});
		});
	}

	@Test
	void unwatchedLoopsAreListedUntilTheyAreDiscovered() {
		this.group.forEach((loop) -> loop.submit(() -> 1).syncUninterruptibly());
		await().untilAsserted(() -> assertThat(theirs()).singleElement().satisfies((loops) -> {
			assertThat(loops.count()).isEqualTo(2);
			assertThat(loops.advice()).contains("LoopMonitor.watch");
		}));
		this.group.execute(() -> this.monitor.discover(this.group));
		await().untilAsserted(() -> assertThat(this.monitor.snapshot().groups()).singleElement().satisfies((group) -> {
			assertThat(group.name()).isEqualTo("theirs");
			assertThat(group.loops()).hasSize(2);
		}));
		assertThat(theirs()).isEmpty();
	}

	@Test
	void nettyThreadThatIsNoEventLoopIsNotListed() {
		CountDownLatch release = new CountDownLatch(1);
		Thread worker = new FastThreadLocalThread(() -> Latches.await(release), "theirs-worker-1");
		worker.start();
		await().until(() -> worker.getState() == Thread.State.TIMED_WAITING);
		assertThat(theirs()).isEmpty();
		release.countDown();
	}

	@Test
	void closedHandleOrShutdownEndsTheProbing() throws InterruptedException {
		this.group.forEach((loop) -> loop.submit(() -> 1).syncUninterruptibly());
		Subscription watching = this.monitor.watch("foreign", this.group);
		await().until(() -> loops() == 2);
		watching.close();
		await().until(() -> loops() == 0);
		this.monitor.watch("foreign", this.group);
		await().until(() -> loops() == 2);
		// Probes would renew the quiet period until the time-out.
		assertThat(this.group.shutdownGracefully(700, 600_000, TimeUnit.MILLISECONDS).await(60_000)).isTrue();
		await().until(() -> loops() == 0);
	}

	@Test
	void anyExecutorWithOneThreadCanBeWatched() {
		ExecutorService executor = Executors.newSingleThreadExecutor();
		this.monitor.watch("plain", List.of(executor));
		await().until(() -> loops() == 1);
		executor.execute(() -> Shop.price(() -> Latches.sleep(60_000)));
		await().atMost(PATIENCE)
			.until(() -> this.monitor.snapshot().culprits().stream().anyMatch((c) -> c.frame().contains("price")));
		executor.shutdownNow();
	}

	@Test
	void executorThatIsStuckBeforeItsFirstProbeIsReportedWithoutBlame() {
		ExecutorService executor = Executors.newSingleThreadExecutor();
		executor.execute(() -> Shop.price(() -> Latches.sleep(60_000)));
		this.monitor.watch("plain", List.of(executor));
		await().atMost(PATIENCE)
			.untilAsserted(() -> assertThat(this.monitor.snapshot().stalls()).singleElement().satisfies((stall) -> {
				assertThat(stall.loop()).isEqualTo("unknown");
				assertThat(stall.cause().blamesCode()).isFalse();
			}));
		executor.shutdownNow();
		await().until(() -> loops() == 0 && this.monitor.snapshot().stalls().stream().noneMatch(Stall::open));
	}

	@Test
	void refusedProbesAreCountedAndShowAsLag() {
		Executor full = (task) -> {
			throw new RejectedExecutionException("full");
		};
		this.monitor.watch("full", List.of(full));
		await().until(() -> this.monitor.snapshot().dropped().get("probes") > 0);
		await().atMost(PATIENCE).until(() -> loops() == 1);
		assertThat(this.monitor.snapshot().groups().get(0).loops().get(0).lag())
			.isGreaterThanOrEqualTo(Duration.ofSeconds(1));
		assertThat(this.monitor.snapshot().stalls()).isEmpty();
	}

	private int loops() {
		return this.monitor.snapshot().groups().stream().mapToInt((group) -> group.loops().size()).sum();
	}

	private List<Unwatched> theirs() {
		return this.monitor.snapshot()
			.unwatched()
			.stream()
			.filter((loops) -> loops.name().startsWith("theirs"))
			.toList();
	}

}
