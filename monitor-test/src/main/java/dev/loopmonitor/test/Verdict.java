package dev.loopmonitor.test;

import java.util.List;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.snapshot.Unwatched;
import org.jspecify.annotations.Nullable;

/**
 * What one guard found during one test or block.
 *
 * @param failure the report on what fails the test, or null if nothing does
 * @param excused a line for each stall or call that does not fail it, with the reason
 * @param activity whether anything ran on a watched loop
 * @param snapshot the monitor's state at the end
 */
record Verdict(@Nullable String failure, List<String> excused, Activity activity, MonitorSnapshot snapshot) {

	// Maven and Gradle keep a test's output, but do not show JUnit's report entries.
	void printExcused() {
		this.excused.forEach((note) -> System.out.println("Excused: " + note));
	}

	/** Returns why the test proves nothing, given how its author can waive the check. */
	String inactivityReport(String waiver) {
		StringBuilder text = new StringBuilder("Nothing ran on a watched event loop, so no fault could have been seen.")
			.append("\n  A WebTestClient that is bound to a mock server, a controller or a context runs handlers on"
					+ " other threads. Use @SpringBootTest(webEnvironment = RANDOM_PORT) and call the real server.")
			.append("\n  Loops that the test makes must come from MonitoredLoops or MonitoredLoopResources, or be"
					+ " passed to LoopMonitor.watch.")
			.append("\n  If the test is not meant to use a loop, ")
			.append(waiver)
			.append(".\n  Watched: ")
			.append(this.snapshot.groups().isEmpty() ? "no loop"
					: this.snapshot.groups()
						.stream()
						.map((group) -> group.name() + " (" + group.loops().size() + " loops)")
						.collect(Collectors.joining(", ")));
		for (Unwatched loops : this.snapshot.unwatched()) {
			text.append("\n  Not watched: ").append(loops.name()).append(". ").append(loops.reason());
		}
		return text.toString();
	}

}
