package dev.loopmonitor.test;

import java.time.Duration;

import dev.loopmonitor.test.shop.Shop;
import dev.loopmonitor.test.shop.Work;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;

/** Both guards on Reactor's schedulers, with and without Spring. */
class SchedulerGuardTests {

	@BeforeAll
	@AfterAll
	static void endSharedSchedulers() {
		Schedulers.shutdownNow();
	}

	@ParameterizedTest
	@ValueSource(classes = { WithoutSpring.class, WithSpring.class })
	void blockingOnParallelFailsAndComputingDoesNot(Class<?> cases) {
		Outcomes outcomes = Outcomes.of(cases);
		assertThat(outcomes.failure("stalls")).hasMessageContaining("Scheduler thread parallel-")
			.hasMessageContaining("(waiting) at dev.loopmonitor.test.shop.Work.sleep(");
		assertThat(outcomes.failure("blocksBriefly")).hasMessageContaining("Scheduler thread parallel-")
			.hasMessageContaining("made a blocking call")
			.hasMessageContaining("Work.sleep(");
		assertThat(outcomes.failure("blocksOnItsOwnScheduler")).hasMessageContaining("Scheduler thread own-");
		outcomes.assertPassed("computes", "blocksOnBoundedElastic");
	}

	abstract static class Cases {

		private static void run(Scheduler scheduler, Runnable task) {
			Mono.fromRunnable(task).subscribeOn(scheduler).block(Duration.ofMinutes(1));
		}

		@Test
		@NoLoopStalls
		void stalls() {
			run(Schedulers.parallel(), () -> Work.sleep(400));
		}

		@Test
		@NoBlockingCalls
		void blocksBriefly() {
			run(Schedulers.parallel(), () -> Work.sleep(1));
		}

		@Test
		@NoBlockingCalls
		void blocksOnItsOwnScheduler() {
			Scheduler own = Schedulers.newSingle("own");
			run(own, () -> Work.sleep(1));
			own.dispose();
		}

		@Test
		@NoLoopStalls
		@NoBlockingCalls
		void computes() {
			run(Schedulers.parallel(), () -> Work.compute(150));
		}

		@Test
		@NoLoopStalls
		@NoBlockingCalls
		void blocksOnBoundedElastic() {
			run(Schedulers.boundedElastic(), () -> Work.sleep(150));
			run(Schedulers.parallel(), Thread::onSpinWait);
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	static class WithoutSpring extends Cases {

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@SpringBootTest(classes = Shop.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
	@DirtiesContext
	static class WithSpring extends Cases {

	}

}
