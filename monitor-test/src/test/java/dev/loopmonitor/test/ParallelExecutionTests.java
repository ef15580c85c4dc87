package dev.loopmonitor.test;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

import dev.loopmonitor.test.shop.Work;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

import static org.assertj.core.api.Assertions.assertThat;

class ParallelExecutionTests {

	private static final AtomicInteger running = new AtomicInteger();

	@Test
	void aGuardedTestRunsAlone() {
		Outcomes outcomes = Outcomes.of(
				Map.of("junit.jupiter.execution.parallel.enabled", "true",
						"junit.jupiter.execution.parallel.mode.default", "concurrent",
						"junit.jupiter.execution.parallel.config.strategy", "fixed",
						"junit.jupiter.execution.parallel.config.fixed.parallelism", "6"),
				GuardedClassCases.class, GuardedMethodCases.class, UnguardedCases.class);
		outcomes.assertPassed("first", "second", "guarded", "sibling", "unguarded");
	}

	/** Returns the most tests that ran at once during a short wait. */
	private static int peakConcurrency() {
		int most = running.incrementAndGet();
		for (int i = 0; i < 20; i++) {
			Work.sleep(10);
			most = Math.max(most, running.get());
		}
		running.decrementAndGet();
		return most;
	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoLoopStalls(requireActivity = false)
	static class GuardedClassCases {

		@Test
		void first() {
			assertThat(peakConcurrency()).isOne();
		}

		@Test
		void second() {
			assertThat(peakConcurrency()).isOne();
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	static class GuardedMethodCases {

		@Test
		@NoLoopStalls(requireActivity = false)
		void guarded() {
			assertThat(peakConcurrency()).isOne();
		}

		@Test
		void sibling() {
			peakConcurrency();
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	static class UnguardedCases {

		@Test
		void unguarded() {
			peakConcurrency();
		}

	}

}
