package dev.loopmonitor.boot3;

import java.time.Duration;

import dev.loopmonitor.test.NoLoopStalls;
import org.junit.jupiter.api.Test;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;
import reactor.netty.http.HttpResources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.testkit.engine.EventConditions.event;
import static org.junit.platform.testkit.engine.EventConditions.finishedWithFailure;
import static org.junit.platform.testkit.engine.EventConditions.test;
import static org.junit.platform.testkit.engine.TestExecutionResultConditions.message;

/** The annotation, with a monitor of its own on Reactor Netty's global loops. */
class GuardOnJUnit5Tests {

	@Test
	void failsOnlyTheTestThatStallsAndClosesItsMonitor() {
		assertThat(Test.class.getPackage().getImplementationVersion()).startsWith("5.");
		long before = watchdogs();
		try {
			Events tests = EngineTestKit.engine("junit-jupiter")
				.selectors(selectClass(Guarded.class))
				.execute()
				.testEvents();
			tests.assertStatistics((statistics) -> statistics.succeeded(1).failed(1));
			tests.assertThatEvents()
				.haveExactly(1,
						event(test("stalls"), finishedWithFailure(message((text) -> text.contains("Guarded.sleep(")))));
			await().until(() -> watchdogs() <= before);
		}
		finally {
			HttpResources.disposeLoopsAndConnectionsLater(Duration.ZERO, Duration.ofSeconds(30)).block();
		}
	}

	private static long watchdogs() {
		return Thread.getAllStackTraces()
			.keySet()
			.stream()
			.filter((thread) -> thread.getName().equals("loopmonitor-watchdog"))
			.count();
	}

	@NoLoopStalls
	static class Guarded {

		@Test
		void stalls() throws Exception {
			HttpResources.get().onServer(true).submit(Guarded::sleep).sync();
		}

		@Test
		void doesNot() throws Exception {
			assertThat(HttpResources.get().onServer(true).submit(() -> 1).get()).isOne();
			assertThat(watchdogs()).isPositive();
		}

		static Object sleep() throws InterruptedException {
			Thread.sleep(300);
			return "slept";
		}

	}

}
