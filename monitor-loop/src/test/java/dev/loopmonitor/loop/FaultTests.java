package dev.loopmonitor.loop;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.Future;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Whatever fails around it, the monitor names the next stall and the loops go on. */
class FaultTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final AtomicReference<Supplier<Instant>> clock = new AtomicReference<>(Instant::now);

	private final LoopMonitor monitor = LoopMonitor.builder()
		.applicationPackages(List.of("shop"))
		.clock(() -> this.clock.get().get())
		.routes((type, method) -> {
			throw new IllegalStateException("planted");
		})
		.build();

	private final EventLoopGroup group = MonitoredLoops.group(this.monitor, "shop", 2, NioIoHandler.newFactory());

	private final CountDownLatch end = new CountDownLatch(1);

	@AfterEach
	void close() {
		this.end.countDown();
		ManualLoops.shutDown(this.group);
		this.monitor.close();
	}

	/**
	 * Blocks a loop until the monitor has named the method, and returns the ended stall.
	 */
	private Stall stall(Consumer<Runnable> method, String name) {
		CountDownLatch release = new CountDownLatch(1);
		this.group.execute(() -> method.accept(() -> Latches.await(release)));
		Stall open = awaitStall((stall) -> stall.open() && stall.frame() != null && stall.frame().contains(name)
				&& stall.seconds() > 0.4);
		release.countDown();
		return awaitStall((stall) -> stall.sequence() == open.sequence() && !stall.open());
	}

	private Stall awaitStall(Predicate<Stall> wanted) {
		return await().atMost(PATIENCE)
			.until(() -> this.monitor.snapshot().stalls().stream().filter(wanted).findFirst(), Optional::isPresent)
			.get();
	}

	@Test
	void hungOrThrowingListenerHarmsNoOther() {
		List<Stall> heard = new CopyOnWriteArrayList<>();
		List<Stall> opened = new CopyOnWriteArrayList<>();
		this.monitor.onStall((stall) -> Latches.await(this.end));
		this.monitor.onStall((stall) -> {
			throw new OutOfMemoryError("planted");
		});
		this.monitor.onStall(heard::add);
		this.monitor.onOpenStall(opened::add);
		List<Stall> stalls = List.of(stall(Shop::price, "price"), stall(Shop::reserve, "reserve"));
		await().untilAsserted(() -> assertThat(heard).containsAll(stalls).doesNotHaveDuplicates());
		assertThat(opened).extracting(Stall::sequence).containsOnlyOnce(stalls.get(0).sequence());
		await().until(() -> this.monitor.snapshot().errors().get("listener") >= 2);
	}

	@Test
	void hungAppenderStopsNeitherDetectionNorSnapshots() throws InterruptedException {
		try (HungAppender appender = new HungAppender()) {
			Stall first = stall(Shop::price, "price");
			await().atMost(PATIENCE).until(() -> appender.callers() > 0);
			Stall second = stall(Shop::reserve, "reserve");
			assertThat(second.cause()).isEqualTo(Cause.WAITING);
			assertThat(appender.callers()).as("threads lost to the appender").isOne();
			appender.release();
			assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
			assertThat(appender.messages()).containsSubsequence(first.report(), second.report());
			assertThat(this.monitor.snapshot().dropped()).containsEntry("log-entries", 0L);
		}
	}

	@Test
	void watchdogSurvivesAnErrorAndAnInterruptAndSaysSo() {
		this.clock.set(() -> {
			if (Thread.currentThread().getName().equals("loopmonitor-watchdog")) {
				this.clock.set(Instant::now);
				Thread.currentThread().interrupt();
				throw new OutOfMemoryError("planted");
			}
			return Instant.now();
		});
		assertThat(stall(Shop::price, "price").route()).isNull();
		assertThat(this.monitor.snapshot().errors()).containsEntry("watchdog", 1L);
		assertThat(this.monitor.snapshot().errors().get("evidence")).isPositive();
	}

	@Test
	void wallClockThatJumpsChangesNoLength() {
		Stall stall = stall((code) -> Shop.price(() -> {
			this.clock.set(() -> Instant.now().minus(Duration.ofDays(1)));
			code.run();
		}), "price");
		assertThat(stall.duration()).isBetween(Duration.ofMillis(400), PATIENCE);
	}

	@Test
	void closingDuringAStallEndsOurThreadsAndLeavesTheLoopAlone() throws Exception {
		Set<Thread> others = new HashSet<>(Thread.getAllStackTraces().keySet());
		LoopMonitor second = LoopMonitor.builder().build();
		second.watch("shared", this.group);
		Future<?> task = this.group.submit(() -> Latches.await(this.end));
		await().atMost(PATIENCE).until(() -> !second.snapshot().culprits().isEmpty());
		second.close();
		assertThat(Thread.getAllStackTraces().keySet())
			.noneMatch((thread) -> !others.contains(thread) && thread.getName().equals("loopmonitor-watchdog"));
		this.end.countDown();
		assertThat(task.await(60_000) && task.isSuccess()).isTrue();
	}

	@Test
	void deadlockOfTwoLoopsIsFlagged() {
		ReentrantLock first = new ReentrantLock();
		ReentrantLock second = new ReentrantLock();
		CountDownLatch holding = new CountDownLatch(2);
		List<Thread> threads = new CopyOnWriteArrayList<>();
		for (List<ReentrantLock> order : List.of(List.of(first, second), List.of(second, first))) {
			this.group.execute(() -> Shop.reserve(() -> {
				threads.add(Thread.currentThread());
				order.get(0).lock();
				try {
					holding.countDown();
					holding.await();
					order.get(1).lockInterruptibly();
				}
				catch (InterruptedException ex) {
					// The test is over.
				}
				finally {
					order.get(0).unlock();
				}
			}));
		}
		try {
			Stall stall = awaitStall((found) -> found.lockOwner() != null && found.lockOwner().deadlock()
					&& !found.lockOwner().stack().isEmpty());
			assertThat(stall.lockOwner().name()).startsWith("shop-").isNotEqualTo(stall.loop());
			assertThat(stall.report()).contains("(DEADLOCK)", "Lock owner's stack");
		}
		finally {
			threads.forEach(Thread::interrupt);
		}
	}

	@Test
	void flightRecorderGetsTheStallWithItsCulprit(@TempDir Path folder) throws Exception {
		try (Recording recording = new Recording()) {
			recording.enable("dev.loopmonitor.Stall");
			recording.start();
			Stall stall = stall(Shop::price, "price");
			assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
			recording.dump(folder.resolve("stalls.jfr"));
			assertThat(RecordingFile.readAllEvents(folder.resolve("stalls.jfr"))).anySatisfy((event) -> {
				assertThat(event.getString("culprit")).isEqualTo(stall.culprit());
				assertThat(event.getDuration("stallDuration")).isEqualTo(stall.duration());
				assertThat(event.getThread().getJavaName()).startsWith("loopmonitor-");
			});
		}
	}

	@Test
	void stallWhoseVerdictCannotBeMadeStillEnds() throws InterruptedException {
		ClassLoader usual = Thread.currentThread().getContextClassLoader();
		// The id of a lambda needs its class, and this loader throws.
		Thread.currentThread().setContextClassLoader(new ClassLoader(null) {
			@Override
			protected Class<?> findClass(String name) {
				throw new IllegalStateException("planted");
			}
		});
		try (LoopMonitor failing = LoopMonitor.builder()
			.applicationPackages(List.of(getClass().getPackageName()))
			.build()) {
			failing.watch("shop", this.group);
			Future<?> task = this.group.submit(() -> this.end.await(1, TimeUnit.MINUTES));
			await().atMost(PATIENCE)
				.until(() -> failing.snapshot().errors().get("watchdog") > 0 && !failing.snapshot().stalls().isEmpty());
			this.end.countDown();
			task.sync();
			assertThat(failing.settle(PATIENCE)).isTrue();
			assertThat(failing.snapshot().stalls()).isNotEmpty().noneMatch(Stall::open);
		}
		finally {
			Thread.currentThread().setContextClassLoader(usual);
		}
	}

	@Test
	void suppliedClockThatJumpsChangesNoUtilisation() {
		List<HistogramReport> reports = new CopyOnWriteArrayList<>();
		this.monitor.monitorHistogram(HistogramOptions.every(Duration.ofMillis(100)).withBuckets(), (report) -> {
			reports.add(report);
			Duration jump = Duration.ofDays(reports.size());
			this.clock.set(() -> Instant.now().plus(jump));
			this.group.execute(() -> Latches.sleep(10));
		});
		await().atMost(PATIENCE)
			.until(() -> reports.stream().anyMatch((report) -> report.buckets().get(0).seconds() > 0.005));
		assertThat(reports)
			.allMatch((report) -> report.buckets().get(0).utilisation() >= report.buckets().get(0).seconds() / 3600);
	}

	@Test
	void withoutSamplingAStallHasACauseButNoStack() {
		try (LoopMonitor quiet = LoopMonitor.builder().sampling(false).build()) {
			quiet.watch("shop", this.group);
			this.group.execute(() -> Latches.await(this.end));
			await().atMost(PATIENCE)
				.until(() -> quiet.snapshot().stalls().stream().anyMatch((stall) -> stall.seconds() > 1));
			assertThat(quiet.snapshot().stalls()).singleElement().satisfies((stall) -> {
				assertThat(stall.cause()).isEqualTo(Cause.WAITING);
				assertThat(stall.samples()).isZero();
			});
			assertThat(quiet.snapshot().dropped()).containsEntry("samples", 0L);
		}
	}

}
