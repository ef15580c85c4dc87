package dev.loopmonitor.loop;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;

import com.sun.management.ThreadMXBean;
import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.recording.WakeUpSignal;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.source.SpanWriter;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The real thread sleeps, and real loops wake it. */
class SleepingWatchdogTests {

	private final List<Thread> earlier = Threads.all();

	private final LoopMonitor monitor = LoopMonitor.builder().applicationPackages(List.of("shop")).build();

	private final Thread watchdog = Threads.all()
		.stream()
		.filter((thread) -> thread.getName().equals("loopmonitor-watchdog") && !this.earlier.contains(thread))
		.findAny()
		.orElseThrow();

	private final List<EventLoopGroup> groups = new ArrayList<>();

	@AfterEach
	void close() {
		this.groups.forEach(ManualLoops::shutDown);
		this.monitor.close();
	}

	private boolean isAsleep() {
		return LockSupport.getBlocker(this.watchdog) instanceof WakeUpSignal signal && signal.isArmed();
	}

	private void awaitSleep() {
		await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(10)).until(this::isAsleep);
	}

	@Test
	void stallThatEndsASleepIsNamedAndTheWatchdogSleepsAgain() {
		this.groups.add(MonitoredLoops.group(this.monitor, "shop", 2, NioIoHandler.newFactory()));
		awaitSleep();
		assertStallIsNamed(this.groups.get(0));
		awaitSleep();
	}

	@Test
	void probedLoopKeepsItAwakeOnlyWhileItIsWatched() throws InterruptedException {
		this.groups.add(new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory()));
		awaitSleep();
		Subscription watch = this.monitor.watch("foreign", this.groups.get(0));
		for (int i = 0; i < 30; i++) {
			assertThat(isAsleep()).isFalse();
			Thread.sleep(10);
		}
		assertStallIsNamed(this.groups.get(0));
		watch.close();
		awaitSleep();
	}

	@Test
	void spanUnparksItWithoutAllocating() {
		ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
		SpanWriter loop = this.monitor.source("shop").newWriter("shop-1", "test");
		loop.started();
		loop.next();
		loop.idle();
		awaitSleep();
		long before = threads.getCurrentThreadAllocatedBytes();
		loop.next();
		long after = threads.getCurrentThreadAllocatedBytes();
		assertThat(isAsleep()).isFalse();
		loop.retire();
		assertThat(after).isEqualTo(before);
	}

	@Test
	void sleepIsNoSilence() {
		awaitSleep();
		await().until(() -> this.monitor.snapshot().watchdogSilence().isZero());
	}

	private void assertStallIsNamed(Executor loop) {
		CountDownLatch release = new CountDownLatch(1);
		loop.execute(() -> Shop.reserve(() -> Latches.await(release)));
		try {
			await().atMost(Duration.ofSeconds(60))
				.untilAsserted(() -> assertThat(this.monitor.snapshot().stalls())
					.anySatisfy((stall) -> assertThat(stall.frame()).contains("Shop.reserve")));
		}
		finally {
			release.countDown();
		}
	}

}
