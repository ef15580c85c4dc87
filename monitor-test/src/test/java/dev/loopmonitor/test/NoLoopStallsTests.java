package dev.loopmonitor.test;

import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.opentest4j.TestAbortedException;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;

class NoLoopStallsTests {

	private static Outcomes outcomes;

	@BeforeAll
	static void runCases() {
		// One that an earlier test started would be probed, and make idleness unknown.
		Schedulers.shutdownNow();
		outcomes = Outcomes.of(PlainCases.class);
	}

	@Test
	void passesAnInnocentTest() {
		outcomes.assertPassed("innocent", "leavesItselfInterrupted");
	}

	@Test
	void firstLineHasTheCauseTheLineAndTheId() {
		Throwable failure = outcomes.failure("guilty");
		assertThat(failure).isInstanceOf(AssertionError.class).hasMessageContaining("the longest of 2 such stalls");
		assertThat(failure.getMessage().lines().findFirst().orElseThrow())
			.matches("Event loop plain-\\d was stalled for \\d+ ms \\(waiting\\) at"
					+ " dev.loopmonitor.test.shop.Work.sleep\\(Work.java:\\d+\\) \\[culprit c[0-9a-f]{10}]");
	}

	@Test
	void failsIfNothingRanUnlessWaived() {
		assertThat(outcomes.failure("idle")).hasMessageStartingWith("Nothing ran on a watched event loop")
			.hasMessageContaining("plain (2 loops)");
		outcomes.assertPassed("idleOnPurpose");
	}

	@Test
	void leavesAnAbortedTestAborted() {
		assertThat(outcomes.failure("aborted")).isInstanceOf(TestAbortedException.class);
	}

	@Test
	void addsTheStallToATestsOwnFailure() {
		Throwable failure = outcomes.failure("failsAndStalls");
		assertThat(failure).hasMessage("its own failure");
		assertThat(failure.getSuppressed()[0]).hasMessageContaining("(waiting)");
	}

	@Test
	void takesTheNearestThreshold() {
		outcomes.assertPassed("underItsThreshold");
	}

	@Test
	void refusesAThresholdWithoutAUnit() {
		assertThat(outcomes.failure("unitless")).hasMessageContaining("'50'").hasMessageContaining("50ms");
	}

	@Test
	void allowsOnlyWhatIsListed() {
		outcomes.assertPassed("allowedByMethod");
		assertThat(outcomes.failure("anotherIsAllowed")).hasMessageContaining("(waiting)");
	}

	@Test
	void excusesClassLoadingAndSaysSo() {
		outcomes.assertPassed("initialisesAClass");
		assertThat(outcomes.excused()).anyMatch((line) -> line.contains("(class-loading)"));
	}

	@Test
	void countsAStallThatHadHardlyBegunAtTheEnd() {
		assertThat(outcomes.failure("returnsAtOnce")).hasMessageContaining("Work.sleep");
	}

	@Test
	void countsAStallThatNeverEnds() {
		assertThat(outcomes.failure("leavesALoopStuck")).hasMessageContaining("has been stalled for")
			.hasMessageContaining("Work.await");
	}

	@Test
	void countsNoStallFromAnEarlierTestOrAFixture() {
		outcomes.assertPassed("runsBesideTheStuckLoop", "seesTheEarlierStallEnd", "innocentBetweenFixtures");
	}

	@Test
	void saysThatItCannotTellWhetherAProbedLoopWasUsed() {
		Outcomes probed = Outcomes.of(ProbedCases.class);
		probed.assertPassed("idle");
		assertThat(probed.reported("loopmonitor.activity")).singleElement().asString().startsWith("Unknown");
	}

	@Test
	void appliesItsThresholdToProbedLoops() {
		assertThat(outcomes.failure("stallsAProbedLoop")).hasMessageContaining("Work.sleep")
			.hasMessageContaining("The threshold is 40 ms");
	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoLoopStalls(threshold = "10s")
	static class ProbedCases {

		private final EventLoopGroup foreign = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());

		@BeforeEach
		void start(LoopMonitor monitor) {
			this.foreign.submit(Thread::yield).syncUninterruptibly();
			monitor.watch("foreign", this.foreign);
		}

		@AfterEach
		void stop() {
			this.foreign.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
		}

		@Test
		void idle() {
		}

	}

}
