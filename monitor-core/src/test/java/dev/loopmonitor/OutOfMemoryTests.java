package dev.loopmonitor;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.termite.TermiteLogger;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;

/** A heap that is really full, in a JVM of its own. */
class OutOfMemoryTests {

	@Test
	void everyThreadOfOursGoesOnAndTheNextStallIsNamed(@TempDir Path folder) throws Exception {
		Path output = folder.resolve("output");
		Process jvm = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx24m", "-cp", System.getProperty("java.class.path"),
				Hoarder.class.getName())
			.redirectErrorStream(true)
			.redirectOutput(output.toFile())
			.start();
		try {
			assertThat(jvm.waitFor(3, TimeUnit.MINUTES)).as("the JVM ended").isTrue();
			assertThat(Files.readString(output)).contains("The heap was full: true", "Listener heard: shop.Shop.price(")
				.contains("Intervals go on: true", "Hastur goes on: true", "Termite goes on")
				.containsPattern("dev.loopmonitor.stalls .* at shop.Shop.price\\(");
			assertThat(jvm.exitValue()).isZero();
		}
		finally {
			jvm.destroyForcibly();
		}
	}

	/** A task takes every byte and holds it for a while. Then another one blocks. */
	static final class Hoarder {

		private static volatile boolean wasFull;

		private static volatile Object hoard;

		private Hoarder() {
		}

		public static void main(String[] args) throws InterruptedException {
			Semaphore intervals = new Semaphore(0);
			Semaphore messages = new Semaphore(0);
			try (LoopMonitor monitor = LoopMonitor.builder().applicationPackages(List.of("shop")).build();
					Hastur hastur = Hastur.builder().deliverWith((message) -> messages.release()).build();
					TermiteLogger termite = TermiteLogger.builder()
						.option("application", "hoarder")
						.defaultToSlf4j()
						.build()) {
				monitor.monitorHistogram(HistogramOptions.every(Duration.ofMillis(100)),
						(report) -> intervals.release());
				hastur.start();
				EventLoopGroup group = MonitoredLoops.group(monitor, "shop", 1, NioIoHandler.newFactory());
				CountDownLatch named = new CountDownLatch(1);
				monitor.onStall((stall) -> System.out.println("Listener heard: " + stall.frame()));
				monitor.onStallNotice((notice) -> {
					if (notice.message().contains("shop.Shop.price(")) {
						named.countDown();
					}
				});
				try {
					monitor.catchUp(Duration.ofSeconds(30));
					// Unlike a latch, a monitor takes no heap to wait for.
					group.submit(Hoarder::fillTheHeap).await();
					System.out.println("The heap was full: " + wasFull);
					intervals.drainPermits();
					System.out.println("Intervals go on: " + intervals.tryAcquire(2, 30, TimeUnit.SECONDS));
					messages.drainPermits();
					hastur.every(Duration.ofSeconds(5), () -> hastur.mark("alive"));
					System.out.println("Hastur goes on: " + messages.tryAcquire(30, TimeUnit.SECONDS));
					termite.error("Termite goes on");
					group.submit(() -> Shop.price(named)).sync();
					monitor.catchUp(Duration.ofSeconds(30));
				}
				finally {
					group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
				}
			}
		}

		private static boolean fillTheHeap() throws InterruptedException {
			// The first call links the method, which takes heap.
			Thread.sleep(1);
			// The watchdog's own garbage makes a little room again.
			for (int turn = 0; turn < 25; turn++) {
				for (int size = 1 << 16; size > 0; size /= 16) {
					takeAll(size);
				}
				Thread.sleep(50);
			}
			hoard = null;
			return wasFull;
		}

		private static void takeAll(int size) {
			try {
				while (true) {
					// The collector need not scan an array of numbers.
					hoard = (size > 1) ? new Object[] { hoard, new int[size] } : new Object[] { hoard };
				}
			}
			catch (OutOfMemoryError ex) {
				wasFull = true;
			}
		}

	}

}
