package dev.loopmonitor.loop.reactor;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

import com.sun.management.ThreadMXBean;
import dev.loopmonitor.loop.Latches;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.report.SpanReport;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ReactorSchedulersTests extends SchedulerFixture {

	@Test
	void eachKindOfSchedulerIsATimedGroup() {
		watch();
		List.of(Schedulers.parallel(), Schedulers.single(), hold(Schedulers.newParallel("render-2", 2)),
				hold(Schedulers.newSingle("ledger")))
			.forEach(SchedulerFixture::touch);
		for (String name : List.of("parallel", "single", "render-2", "ledger")) {
			assertThat(group(name).kind()).isEqualTo(GroupKind.SCHEDULER);
			await().untilAsserted(
					() -> assertThat(group(name).histogram().stream().mapToLong(Bucket::count).sum()).isPositive());
		}
	}

	@Test
	void threadRunsItsTasksThoughWeCannotTellItsKind() {
		watch();
		Schedulers.registerNonBlockingThreadPredicate((thread) -> {
			if (thread.getName().equals("odd")) {
				throw new IllegalStateException("The application's predicate");
			}
			return false;
		});
		hold(Schedulers::resetNonBlockingThreadPredicate);
		Scheduler scheduler = hold(Schedulers.newSingle((task) -> new Thread(task, "odd")));
		assertThat(Mono.fromCallable(() -> Thread.currentThread().getName()).subscribeOn(scheduler).block(PATIENCE))
			.isEqualTo("odd");
	}

	@Test
	void sleepIsAStallWithItsLine() throws InterruptedException {
		watch();
		this.monitor.settle(PATIENCE);
		run(Schedulers.parallel(), () -> Shop.reserve(() -> Latches.sleep(400)));
		Stall stall = awaitStall("Shop.reserve");
		assertThat(stall.cause()).isEqualTo(Cause.WAITING);
		assertThat(stall.summary()).startsWith("Scheduler thread parallel-");
		assertThat(stall.stack()).noneMatch((frame) -> frame.contains(TimedScheduledExecutor.class.getName()));
	}

	@Test
	void lagIsHowLateATimerFiresBehindShortTasks() {
		watch();
		Scheduler scheduler = hold(Schedulers.newSingle("timers"));
		CountDownLatch queued = new CountDownLatch(1);
		scheduler.schedule(() -> Latches.await(queued));
		for (int i = 0; i < 60; i++) {
			scheduler.schedule(() -> Latches.sleep(10));
		}
		queued.countDown();
		Mono.delay(Duration.ofMillis(10), scheduler).block(PATIENCE);
		assertThat(group("timers").loops().get(0).lag()).isGreaterThan(Duration.ofMillis(500));
	}

	@Test
	void timersThatAreNotDueAreNeitherPendingNorLate() {
		watch();
		Scheduler scheduler = hold(Schedulers.newSingle("patient"));
		scheduler.schedule(Thread::onSpinWait, 1, TimeUnit.HOURS);
		await().untilAsserted(() -> assertThat(group("patient").loops()).singleElement().satisfies((loop) -> {
			assertThat(loop.pendingTasks()).isZero();
			assertThat(loop.lag()).isZero();
		}));
		scheduler.schedule(() -> Latches.await(new CountDownLatch(1)));
		scheduler.schedule(Thread::onSpinWait);
		await().untilAsserted(() -> assertThat(group("patient").loops().get(0).pendingTasks()).isOne());
	}

	@Test
	void reportsOfEventLoopsLeaveSchedulersOut() {
		List<HistogramReport> histograms = new CopyOnWriteArrayList<>();
		List<SpanReport> spans = new CopyOnWriteArrayList<>();
		this.monitor.monitorHistogram(Duration.ofMillis(100), histograms::add);
		this.monitor.monitorSpans(Duration.ofMillis(100), spans::add);
		watch();
		touch(Schedulers.single());
		await().until(() -> histograms.stream()
			.flatMap((report) -> report.schedulers().stream())
			.flatMap((group) -> group.buckets().stream())
			.anyMatch((bucket) -> bucket.count() > 0));
		int seen = spans.size();
		await().until(() -> spans.size() > seen);
		assertThat(histograms).allSatisfy((report) -> {
			assertThat(report.groups()).isEmpty();
			assertThat(report.buckets()).allMatch((bucket) -> bucket.count() == 0);
		});
		assertThat(spans).allSatisfy((report) -> {
			assertThat(report.spans()).isEmpty();
			assertThat(report.utilisation()).isZero();
		});
	}

	@Test
	void timingATaskAllocatesNothing() throws Exception {
		ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
		SchedulerSources sources = new SchedulerSources();
		sources.reportTo(this.monitor);
		ScheduledExecutorService executor = new TimedScheduledExecutor(NonBlockingThread::new, sources);
		hold(executor::shutdownNow);
		int tasks = 20_000;
		CountDownLatch queued = new CountDownLatch(1);
		FutureTask<Long> before = new FutureTask<>(threads::getCurrentThreadAllocatedBytes);
		FutureTask<Long> after = new FutureTask<>(threads::getCurrentThreadAllocatedBytes);
		executor.execute(() -> Latches.await(queued));
		executor.execute(before);
		for (int i = 0; i < tasks; i++) {
			executor.execute(Thread::onSpinWait);
		}
		executor.execute(after);
		queued.countDown();
		assertThat(after.get() - before.get()).as("less than a byte a task").isLessThan(tasks);
		assertThat(group("marked").histogram().stream().mapToLong(Bucket::count).sum()).isGreaterThan(tasks);
	}

	@Test
	void sharedSchedulerThatStartedEarlierIsProbed() {
		touch(Schedulers.single());
		watch();
		await().untilAsserted(() -> assertThat(group("single").loops()).hasSize(1));
		assertThat(group("single").mode()).isEqualTo(GroupSnapshot.Mode.PROBE);
		assertThat(group("single").kind()).isEqualTo(GroupKind.SCHEDULER);
		assertThat(unwatched()).doesNotContain("single");
		run(Schedulers.single(), () -> Shop.reserve(() -> Latches.sleep(1200)));
		assertThat(awaitStall("Shop.reserve").kind()).isEqualTo(GroupKind.SCHEDULER);
	}

	@Test
	void everyThreadOfAnEarlierParallelIsProbed() {
		touch(Schedulers.parallel());
		watch();
		await().untilAsserted(() -> assertThat(group("parallel").loops()).hasSize(Schedulers.DEFAULT_POOL_SIZE));
	}

	@Test
	void otherSchedulerThatStartedEarlierIsListed() {
		touch(hold(Schedulers.newSingle("early")));
		watch();
		touch(hold(Schedulers.newSingle("late")));
		assertThat(unwatched()).contains("early").doesNotContain("late");
	}

	@Test
	void threadsMarkedByAPredicateAndKotlinsAreListed() {
		Schedulers.registerNonBlockingThreadPredicate((thread) -> thread.getName().startsWith("actor-"));
		hold(Schedulers::resetNonBlockingThreadPredicate);
		for (String name : List.of("actor-1", "DefaultDispatcher-worker-1 @coroutine#2",
				"kotlinx.coroutines.DefaultExecutor", "plain-1")) {
			Thread thread = new Thread(() -> Latches.await(new CountDownLatch(1)), name);
			hold(thread::interrupt);
			thread.start();
		}
		assertThat(unwatched()).contains("actor", "DefaultDispatcher-worker", "kotlinx.coroutines.DefaultExecutor")
			.doesNotContain("plain");
	}

	@Test
	void threadsThatMayBlockAreLeftAlone() {
		watch();
		touch(hold(Schedulers.newSingle((task) -> new Thread(task, "plain-1"))));
		assertThat(this.monitor.snapshot().groups()).noneMatch((group) -> group.name().equals("plain"));
		assertThat(unwatched()).doesNotContain("plain");
	}

	@Test
	void timingEndsWithTheLastClaim() {
		ReactorSchedulers first = watch();
		ReactorSchedulers second = watch();
		first.close();
		touch(hold(Schedulers.newSingle("claimed")));
		second.close();
		touch(hold(Schedulers.newSingle("unclaimed")));
		assertThat(group("claimed").loops()).hasSize(1);
		assertThat(unwatched()).contains("unclaimed");
	}

	@Test
	void manySchedulersCannotTakeEveryName() {
		watch();
		for (int i = 0; i < 40; i++) {
			touch(hold(Schedulers.newSingle("tenant" + i)));
		}
		assertThat(group("other-schedulers").loops()).hasSizeGreaterThanOrEqualTo(24);
		assertThat(this.monitor.snapshot().groups()).hasSizeLessThan(20);
	}

	private static final class NonBlockingThread extends Thread implements reactor.core.scheduler.NonBlocking {

		NonBlockingThread(Runnable task) {
			super(task, "marked-1");
		}

	}

}
