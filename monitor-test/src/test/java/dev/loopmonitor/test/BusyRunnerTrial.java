package dev.loopmonitor.test;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Counts the guard's verdicts beside CPU hogs, and prints the table in
 * docs/how-to/test-guard.md. Its name keeps it out of the build.
 */
class BusyRunnerTrial {

	private static final int RUNS = 100;

	private static final int HOGS = Integer.getInteger("hogs", 2 * Runtime.getRuntime().availableProcessors());

	private volatile boolean done;

	@Test
	void trial() throws InterruptedException {
		// Starts the server, which all three classes share, but sends it no request.
		Outcomes.of(StartCases.class).assertPassed("start");
		List<Thread> hogs = new ArrayList<>();
		for (int i = 0; i < HOGS; i++) {
			hogs.add(new Thread(this::spin, "hog-" + i));
		}
		hogs.forEach(Thread::start);
		try {
			System.out.println(HOGS + " hogs on " + Runtime.getRuntime().availableProcessors() + " cores");
			System.out.println("| Handler | Runs | Failed | Stalls that were excused |\n|---|---|---|---|");
			Outcomes innocent = row("Innocent: computes for 20 ms", InnocentCases.class);
			Outcomes sleeping = row("Guilty: sleeps for 150 ms", SleepingCases.class);
			// Starvation can hide this one, so its count is reported and not asserted.
			row("Guilty: computes for 100 ms", ComputingCases.class);
			sleeping.excused().forEach((line) -> System.out.println("Excused in a sleeping run: " + line));
			assertThat(innocent.failures()).isEmpty();
			assertThat(sleeping.failures()
				.stream()
				.filter((failure) -> failure.getMessage().contains("Shop.sleep("))
				.count()).as("failures that name the line").isEqualTo(RUNS);
		}
		finally {
			this.done = true;
			for (Thread hog : hogs) {
				hog.join();
			}
		}
	}

	private void spin() {
		while (!this.done) {
			Thread.onSpinWait();
		}
	}

	private static Outcomes row(String title, Class<?> cases) {
		Outcomes outcomes = Outcomes.of(cases);
		Map<String, Long> excused = outcomes.excused()
			.stream()
			.collect(Collectors.groupingBy((line) -> line.replaceFirst(".*? ms \\(([a-z-]+)\\).*", "$1"), TreeMap::new,
					Collectors.counting()));
		System.out.println("| " + title + " | " + outcomes.count() + " | " + outcomes.failures().size() + " | "
				+ (excused.isEmpty() ? "none"
						: excused.entrySet()
							.stream()
							.map((cause) -> cause.getValue() + " `" + cause.getKey() + "`")
							.collect(Collectors.joining(", ")))
				+ " |");
		assertThat(outcomes.failures())
			.allSatisfy((failure) -> assertThat(failure).hasMessageStartingWith("Event loop"));
		return outcomes;
	}

	@EnabledIf(Outcomes.NESTED_RUN)
	static class StartCases extends ShopServer {

		@Test
		void start() {
			assertThat(client()).isNotNull();
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoLoopStalls
	static class InnocentCases extends ShopServer {

		@RepeatedTest(RUNS)
		void run() {
			get("/compute?ms=20");
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoLoopStalls
	static class SleepingCases extends ShopServer {

		@RepeatedTest(RUNS)
		void run() {
			get("/sleep?ms=150");
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	@NoLoopStalls
	static class ComputingCases extends ShopServer {

		@RepeatedTest(RUNS / 4)
		void run() {
			get("/compute?ms=100");
		}

	}

}
