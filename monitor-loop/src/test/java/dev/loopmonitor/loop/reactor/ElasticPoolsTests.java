package dev.loopmonitor.loop.reactor;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.loopmonitor.loop.Latches;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ElasticPoolsTests extends SchedulerFixture {

	private final CountDownLatch release = new CountDownLatch(1);

	private PoolSnapshot awaitPool(String name, Predicate<PoolSnapshot> state) {
		return await().atMost(PATIENCE)
			.until(() -> this.monitor.snapshot()
				.pools()
				.stream()
				.filter((pool) -> pool.name().equals(name))
				.filter(state)
				.findAny(), (found) -> found.isPresent())
			.orElseThrow();
	}

	private void holdAThread(Scheduler scheduler) {
		scheduler.schedule(() -> Shop.reserve(() -> Latches.await(this.release)));
	}

	@Test
	void exhaustionIsReportedAndNobodyIsBlamed() throws InterruptedException {
		ListAppender<ILoggingEvent> log = new ListAppender<>();
		Logger logger = (Logger) LoggerFactory.getLogger("dev.loopmonitor.pools");
		log.start();
		logger.addAppender(log);
		hold(() -> logger.detachAppender(log));
		MeterRegistry registry = new SimpleMeterRegistry();
		new LoopMetrics(this.monitor).bindTo(registry);
		watch();
		Scheduler scheduler = hold(Schedulers.newBoundedElastic(2, 100, "files"));
		for (int i = 0; i < 5; i++) {
			holdAThread(scheduler);
		}
		scheduler.schedule(Thread::onSpinWait, 1, TimeUnit.HOURS);

		PoolSnapshot full = awaitPool("files", (pool) -> pool.fullTime().toSeconds() >= 2);
		assertThat(full.threadsInUse()).isEqualTo(2);
		assertThat(full.waitingTasks()).isEqualTo(3);
		assertThat(full.longestWait()).isGreaterThan(Duration.ofSeconds(1));
		assertThat(full.holders().get(0).frame()).startsWith("shop.Shop.reserve(");
		assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
		assertThat(registry.get("loopmonitor.pool.waiting.tasks").tag("pool", "files").gauge().value()).isEqualTo(3);
		assertThat(registry.get("loopmonitor.pool.full").tag("pool", "files").functionCounter().count())
			.isGreaterThan(1);
		assertThat(log.list).singleElement()
			.extracting(ILoggingEvent::getFormattedMessage)
			.asString()
			.contains("Pool files is full: all 2 thread(s) are in use, and 3 task(s) wait",
					"Held by: shop.Shop.reserve(");

		this.release.countDown();
		assertThat(awaitPool("files", (pool) -> pool.threadsInUse() == 0).holders()).isEmpty();
		assertThat(this.monitor.snapshot().stalls()).isEmpty();
		assertThat(this.monitor.snapshot().profile().hotspots()).isEmpty();
		scheduler.dispose();
		await().until(() -> registry.find("loopmonitor.pool.full").tag("pool", "files").meter() == null);
	}

	@Test
	void taskBehindAHungCallIsReportedThoughThePoolHasRoom() {
		watch();
		Scheduler scheduler = hold(Schedulers.newBoundedElastic(4, 100, "mail"));
		scheduler.schedule(() -> Latches.await(this.release));
		Scheduler.Worker worker = scheduler.createWorker();
		worker.schedule(() -> Shop.reserve(() -> Latches.await(this.release)));
		worker.schedule(Thread::onSpinWait);
		PoolSnapshot pool = awaitPool("mail", (found) -> !found.holders().isEmpty());
		assertThat(pool.fullTime()).isZero();
		assertThat(pool.holders()).singleElement()
			.satisfies((holder) -> assertThat(holder.frame()).startsWith("shop.Shop.reserve("));
	}

	@Test
	void ownPoolThatStartedEarlierIsCountedWholeOnceItGrows() {
		Scheduler scheduler = hold(Schedulers.newBoundedElastic(2, 100, "early"));
		holdAThread(scheduler);
		watch();
		holdAThread(scheduler);
		assertThat(awaitPool("early", (found) -> !found.holders().isEmpty()).threadsInUse()).isEqualTo(2);
	}

	@Test
	void sharedPoolThatStartedEarlierIsCountedWhole() {
		holdAThread(Schedulers.boundedElastic());
		watch();
		holdAThread(Schedulers.boundedElastic());
		PoolSnapshot pool = awaitPool("boundedElastic", (found) -> found.threadsInUse() == 2);
		assertThat(pool.maxThreads()).isEqualTo(Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE);
		assertThat(pool.holders()).isEmpty();
	}

}
