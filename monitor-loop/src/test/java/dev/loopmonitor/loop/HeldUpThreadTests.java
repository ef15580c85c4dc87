package dev.loopmonitor.loop;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.Stall;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Real loops that the JVM, a debugger or each other hold up. */
class HeldUpThreadTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final LoopMonitor monitor = LoopMonitor.builder().applicationPackages(List.of("shop")).build();

	private final EventLoopGroup group = MonitoredLoops.group(this.monitor, "shop", 8, NioIoHandler.newFactory());

	private final CountDownLatch end = new CountDownLatch(1);

	@AfterEach
	void close() {
		this.end.countDown();
		ManualLoops.shutDown(this.group);
		this.monitor.close();
	}

	private Stall openStall(String loop) {
		return await().atMost(PATIENCE)
			.until(() -> this.monitor.snapshot()
				.stalls()
				.stream()
				.filter((stall) -> stall.open() && stall.loop().equals(loop) && stall.seconds() > 1)
				.findAny(), Optional::isPresent)
			.get();
	}

	@Test
	void totalOfMoreStallsThanTheBudgetHasStacksIsNearTheTruth() throws InterruptedException {
		assertThat(this.monitor.settle(PATIENCE)).isTrue();
		CountDownLatch done = new CountDownLatch(200);
		for (int i = 0; i < 200; i++) {
			this.group.execute(() -> {
				Shop.price(() -> Latches.sleep(100));
				done.countDown();
			});
		}
		done.await();
		assertThat(this.monitor.settle(PATIENCE)).isTrue();
		Culprit culprit = this.monitor.snapshot().culprits().get(0);
		assertThat(culprit.frame()).contains("Shop.price");
		assertThat(culprit.count()).isBetween(160L, 200L);
		assertThat(culprit.estimatedCount()).isPositive();
	}

	/**
	 * A debugger suspends a thread in the same way as this method, which Java 20 removed.
	 */
	@Test
	@EnabledForJreRange(max = JRE.JAVA_19)
	@SuppressWarnings("removal")
	void suspendedLoopIsPausedAndAnotherIsStillNamed() {
		CompletableFuture<Thread> thread = new CompletableFuture<>();
		this.group.execute(() -> Shop.price(() -> {
			thread.complete(Thread.currentThread());
			while (this.end.getCount() > 0) {
				Thread.onSpinWait();
			}
		}));
		thread.join().suspend();
		try {
			this.group.execute(() -> Shop.reserve(() -> Latches.await(this.end)));
			assertThat(openStall("shop-2").frame()).contains("Shop.reserve");
			assertThat(openStall("shop-1").cause()).isEqualTo(Cause.PAUSED);
		}
		finally {
			thread.join().resume();
		}
	}

	@Test
	@EnabledForJreRange(min = JRE.JAVA_21)
	void monitorThatAVirtualThreadHoldsIsALock() throws Exception {
		Object lock = new Object();
		CountDownLatch holding = new CountDownLatch(1);
		Method start = Thread.class.getMethod("startVirtualThread", Runnable.class);
		start.invoke(null, (Runnable) () -> {
			synchronized (lock) {
				holding.countDown();
				Latches.await(this.end);
			}
		});
		holding.await();
		this.group.execute(() -> Shop.reserve(() -> {
			synchronized (lock) {
				holding.countDown();
			}
		}));
		Stall stall = openStall("shop-1");
		assertThat(stall.cause()).isEqualTo(Cause.LOCK);
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@Test
	@EnabledOnOs(OS.LINUX)
	void waitingForZgcIsCollectionAndNoLock(@TempDir Path folder) throws Exception {
		Path output = folder.resolve("output");
		Process jvm = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-XX:+UseZGC", "-Xmx256m", "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"),
				Allocating.class.getName())
			.redirectErrorStream(true)
			.redirectOutput(output.toFile())
			.start();
		try {
			assertThat(jvm.waitFor(2, TimeUnit.MINUTES)).as("the JVM ended").isTrue();
			assertThat(Files.readString(output)).contains("cause: gc").doesNotContain("cause: lock");
		}
		finally {
			jvm.destroyForcibly();
		}
	}

	/** Loops that allocate under one short lock, faster than the collector frees. */
	static final class Allocating {

		private static final byte[][] cache = new byte[100][];

		private Allocating() {
		}

		public static void main(String[] args) throws InterruptedException {
			// A chain cannot be marked in parallel, so each cycle is slow on any machine.
			Object[] ballast = {};
			for (int i = 0; i < 7_000_000; i++) {
				ballast = new Object[] { ballast };
			}
			LoopMonitor monitor = LoopMonitor.builder().applicationPackages(List.of("shop")).build();
			monitor.catchUp(PATIENCE);
			monitor.onStall((stall) -> System.out.println("cause: " + stall.cause().label() + " " + stall.breakdown()));
			EventLoopGroup group = MonitoredLoops.group(monitor, "shop", 2, NioIoHandler.newFactory());
			for (int loop = 0; loop < 2; loop++) {
				AtomicInteger count = new AtomicInteger();
				var unused = group.scheduleWithFixedDelay(() -> Shop.price(() -> {
					synchronized (cache) {
						for (int i = 0; i < 10; i++) {
							cache[count.incrementAndGet() % cache.length] = new byte[200_000];
						}
					}
				}), 0, 1, TimeUnit.MILLISECONDS);
			}
			Thread.sleep(5000);
			System.exit(ballast.length - 1);
		}

	}

}
