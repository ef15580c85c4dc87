package dev.loopmonitor.test;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.test.shop.InnocentRoutes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.springframework.test.annotation.DirtiesContext;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Counts false failures of each guard on a server that starts cold, and prints the
 * figures in docs/how-to/test-guard.md. Its name keeps it out of the build.
 */
class InnocentTrial {

	private static final int RUNS = 200;

	@Test
	void blockingCalls() throws Exception {
		assertThat(trial("@NoBlockingCalls", CallCases.class)).isEmpty();
	}

	@Test
	void blockingCallsOnNio() throws Exception {
		assertThat(trial("@NoBlockingCalls, NIO transport", CallCases.class, "-Dreactor.netty.native=false")).isEmpty();
	}

	@Test
	void stallsAtTheLowestThreshold() throws Exception {
		// A handler's own first call can compute for over 10 ms, and is then counted.
		assertThat(trial("@NoLoopStalls at 5 ms", StallCases.class))
			.allMatch((failure) -> failure.contains("(cpu) at " + InnocentRoutes.class.getName()));
	}

	/** Returns the first line of each failure. */
	private static List<String> trial(String title, Class<?> cases, String... options) throws Exception {
		String output = FreshJvm.run(cases, options);
		System.out.println(output);
		System.out.println("| " + title + " | " + Runtime.version() + " | "
				+ output.lines().filter((line) -> line.matches(".* tests failed|The guard took .*")).toList());
		assertThat(output).contains(" of " + RUNS + " tests failed");
		return output.lines().filter((line) -> line.startsWith("FAILED ")).toList();
	}

	@DirtiesContext
	abstract static class Cases extends ShopServer {

		private static final List<Long> guardMillis = new ArrayList<>();

		private long guardNanos;

		@BeforeEach
		void startClock() {
			this.guardNanos = -System.nanoTime();
		}

		@RepeatedTest(RUNS)
		void run(RepetitionInfo repetition) {
			this.guardNanos += System.nanoTime();
			getInnocent(repetition.getCurrentRepetition() - 1);
			this.guardNanos -= System.nanoTime();
		}

		@AfterEach
		void stopClock() {
			guardMillis.add(TimeUnit.NANOSECONDS.toMillis(this.guardNanos + System.nanoTime()));
		}

		@AfterAll
		static void printCost() {
			long first = guardMillis.get(0);
			Collections.sort(guardMillis);
			System.out.println("The guard took " + first + " ms in the first test, and a median of "
					+ guardMillis.get(RUNS / 2) + " ms");
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoBlockingCalls
	static class CallCases extends Cases {

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoLoopStalls(threshold = "5ms")
	static class StallCases extends Cases {

	}

}
