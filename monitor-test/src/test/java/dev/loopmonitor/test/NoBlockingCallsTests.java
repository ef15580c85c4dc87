package dev.loopmonitor.test;

import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.test.shop.Work;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import jdk.jfr.FlightRecorder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;

class NoBlockingCallsTests {

	private static Outcomes outcomes;

	@BeforeAll
	static void runCases() {
		// One that an earlier test started would be probed, and make idleness unknown.
		Schedulers.shutdownNow();
		outcomes = Outcomes.of(Cases.class);
	}

	@Test
	void firstLineHasTheCauseTheLineAndTheId() {
		assertThat(outcomes.failure("guilty").getMessage().lines().findFirst().orElseThrow())
			.matches("Event loop plain-1 made a blocking call of [\\d.]+ ms \\(waiting\\) at"
					+ " dev.loopmonitor.test.shop.Work.sleep\\(Work.java:\\d+\\) \\[culprit c[0-9a-f]{10}]");
	}

	@Test
	void failsIfNothingRanUnlessWaived() {
		assertThat(outcomes.failure("idle")).hasMessageStartingWith("Nothing ran on a watched event loop");
		outcomes.assertPassed("idleOnPurpose");
	}

	@Test
	void saysWhatItAllowed() {
		outcomes.assertPassed("allowed");
		assertThat(outcomes.excused()).anyMatch((line) -> line.matches(".*Work.sleep.*: it is allowed"));
	}

	@Test
	void reportsBesideTheStallGuard() {
		assertThat(outcomes.failure("underBothGuards")).hasMessageContainingAll("was stalled for",
				"made a blocking call");
	}

	@Test
	void addsTheCallToATestsOwnFailure() {
		Throwable failure = outcomes.failure("failsAndBlocks");
		assertThat(failure).hasMessage("its own failure");
		assertThat(failure.getSuppressed()[0]).hasMessageContaining("made a blocking call");
	}

	@Test
	void countsNoCallFromAFixture() {
		outcomes.assertPassed("innocentBetweenFixtures");
	}

	@Test
	void leavesNoRecordingBehind() {
		assertThat(FlightRecorder.getFlightRecorder().getRecordings()).isEmpty();
	}

	@Test
	void failsWithoutFlightRecorder() throws Exception {
		assertThat(FreshJvm.runWithout("spring-|reactor-", IdleCases.class, "--limit-modules",
				"java.se,jdk.management,jdk.unsupported"))
			.contains("FAILED Cannot see blocking calls: Flight Recorder is not available");
	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoBlockingCalls
	static class Cases {

		private static EventLoopGroup loops;

		@BeforeAll
		static void start(LoopMonitor monitor) {
			loops = MonitoredLoops.group(monitor, "plain", 1, NioIoHandler.newFactory());
		}

		@AfterAll
		static void stop() {
			loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
		}

		@Test
		void guilty() {
			loops.execute(() -> Work.sleep(1));
		}

		@Test
		void idle() {
		}

		@Test
		@NoBlockingCalls(requireActivity = false)
		void idleOnPurpose() {
		}

		@Test
		@NoBlockingCalls(allow = "Work#sleep")
		void allowed() {
			guilty();
		}

		@Test
		@NoLoopStalls
		void underBothGuards() {
			loops.execute(() -> Work.sleep(300));
		}

		@Test
		void failsAndBlocks() {
			guilty();
			throw new IllegalStateException("its own failure");
		}

		@Nested
		class BlockingFixture {

			@BeforeEach
			@AfterEach
			void block() {
				loops.submit(() -> Work.sleep(1)).syncUninterruptibly();
			}

			@Test
			void innocentBetweenFixtures() {
				loops.submit(Thread::yield).syncUninterruptibly();
			}

		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	static class IdleCases {

		@Test
		@NoBlockingCalls(requireActivity = false)
		void idle() {
		}

	}

}
