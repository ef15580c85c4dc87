package dev.loopmonitor.loop.reactor;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.Latches;
import io.micrometer.context.ContextRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.observability.micrometer.Micrometer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

/** What Reactor offers goes on working on timed schedulers. */
class ReactorFeaturesTests extends SchedulerFixture {

	private final MeterRegistry registry = new SimpleMeterRegistry();

	@Test
	void contextIsPropagated() {
		ThreadLocal<String> tenant = new ThreadLocal<>();
		ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", tenant);
		hold(() -> ContextRegistry.getInstance().removeThreadLocalAccessor("tenant"));
		Hooks.enableAutomaticContextPropagation();
		hold(Hooks::disableAutomaticContextPropagation);
		watch();
		assertThat(Mono.delay(Duration.ofMillis(1))
			.map((tick) -> tenant.get())
			.contextWrite((context) -> context.put("tenant", "acme"))
			.block(PATIENCE)).isEqualTo("acme");
		assertThat(group("parallel").loops()).hasSize(1);
	}

	@Test
	void virtualTimeWorksAndTimingGoesOnAfterIt() {
		watch();
		StepVerifier.withVirtualTime(() -> Mono.delay(Duration.ofDays(1)))
			.thenAwait(Duration.ofDays(1))
			.expectNext(0L)
			.expectComplete()
			.verify(PATIENCE);
		touch(Schedulers.parallel());
		assertThat(group("parallel").loops()).hasSize(1);
	}

	@Test
	void micrometersTimedSchedulerCountsAndIsNotBlamed() throws InterruptedException {
		watch();
		this.monitor.settle(PATIENCE);
		Scheduler scheduler = Micrometer.timedScheduler(hold(Schedulers.newSingle("metered")), this.registry, "shop");
		run(scheduler, () -> Shop.price(() -> Latches.sleep(400)));
		assertThat(awaitStall("Shop.price").group()).isEqualTo("metered");
		assertThat(this.registry.get("shop.scheduler.tasks.completed").timer().count()).isOne();
	}

	@Test
	void sharedSchedulerIsTimedAgainAfterAShutdown() {
		watch();
		touch(Schedulers.single());
		Schedulers.single().disposeGracefully().block(PATIENCE);
		Schedulers.shutdownNow();
		await().untilAsserted(() -> assertThat(group("single").loops()).isEmpty());
		touch(Schedulers.single());
		assertThat(group("single").loops()).hasSize(1);
	}

	@Test
	@SuppressWarnings("deprecation")
	void restartedSchedulerIsTimedAgain() {
		watch();
		Scheduler scheduler = hold(Schedulers.newSingle("restarted"));
		touch(scheduler);
		scheduler.dispose();
		await().untilAsserted(() -> assertThat(group("restarted").loops()).isEmpty());
		scheduler.start();
		touch(scheduler);
		assertThat(group("restarted").loops()).hasSize(1);
	}

	@Test
	void runningIntervalOutlivesAClaim() {
		AtomicLong ticks = new AtomicLong();
		hold(Flux.interval(Duration.ofMillis(5)).subscribe(ticks::set));
		watch().close();
		long before = ticks.get();
		await().until(() -> ticks.get() > before + 1);
	}

	@Test
	void reactorStillRefusesToBlock() {
		watch();
		assertThatIllegalStateException().isThrownBy(() -> run(Schedulers.parallel(), () -> Mono.never().block()))
			.withMessageContaining("not supported in thread parallel-");
	}

	@Test
	void usersFactoryIsKeptAndItsSchedulersAreTimed() {
		Schedulers.setFactory(new Schedulers.Factory() {
			@Override
			public Scheduler newParallel(int parallelism, ThreadFactory threads) {
				return Schedulers.Factory.super.newParallel(7, threads);
			}
		});
		hold(Schedulers::resetFactory);
		watch();
		for (int i = 0; i < 14; i++) {
			touch(Schedulers.parallel());
		}
		assertThat(group("parallel").loops()).hasSize(7);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void usersDecoratorSeesEveryTask(boolean addedBeforeUs) {
		if (!addedBeforeUs) {
			watch();
		}
		Schedulers.addExecutorServiceDecorator("theirs",
				(scheduler, executor) -> ExecutorServiceMetrics.monitor(this.registry, executor, "theirs"));
		hold(() -> Schedulers.removeExecutorServiceDecorator("theirs"));
		if (addedBeforeUs) {
			watch();
		}
		touch(hold(Schedulers.newSingle("decorated")));
		assertThat(group("decorated").loops()).hasSize(1);
		await().untilAsserted(() -> {
			assertThat(this.registry.get("executor").timer().count()).isOne();
			assertThat(this.registry.get("executor.completed").functionCounter().count()).isOne();
		});
	}

	@Test
	void executorThatAUsersDecoratorPutsInPlaceOfOursIsListed() {
		watch();
		List<ScheduledThreadPoolExecutor> theirs = new CopyOnWriteArrayList<>();
		Schedulers.addExecutorServiceDecorator("theirs", (scheduler, executor) -> {
			theirs.add(new ScheduledThreadPoolExecutor(1, ((ScheduledThreadPoolExecutor) executor).getThreadFactory()));
			return theirs.get(0);
		});
		hold(() -> Schedulers.removeExecutorServiceDecorator("theirs"));
		touch(hold(Schedulers.newSingle("replaced")));
		assertThat(theirs.get(0).getTaskCount()).isPositive();
		assertThat(unwatched()).contains("replaced");
	}

}
