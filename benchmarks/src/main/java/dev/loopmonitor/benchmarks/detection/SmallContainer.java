package dev.loopmonitor.benchmarks.detection;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.benchmarks.detection.Verdict.Outcome;
import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.benchmarks.service.planted.Case;
import picocli.CommandLine.Option;

/**
 * Plays faults on one CPU, in a 96 MB heap, under the serial collector. It checks that
 * they are named, and that taking their stacks does not freeze another loop.
 */
public final class SmallContainer extends Run {

	private static final List<Case> FAULTS = List.of(Case.SLEEP, Case.SOCKET, Case.MONITOR, Case.REGEX, Case.FLOOD);

	private static final int COUNTED_MILLIS = 700;

	/** A frozen JVM stands still for most of the counted loop, which is far longer. */
	private static final int ALLOWED_MILLIS = 100;

	@Option(names = "--trials", description = "How often to play the counted loop.")
	int trials = 5;

	@Option(names = "--jdk", description = "The home of a JDK. Repeat it for more.")
	List<Path> jdks = new ArrayList<>(List.of(Path.of(System.getProperty("java.home"))));

	@Option(names = "--cpu", description = "The CPU to run on.")
	String cpu = "0";

	private final MarkdownTable table = new MarkdownTable("JDK", "Monitor", "Faults named",
			"Longest freeze in them, ms", "Counted loop", "Freeze in it, median and longest, ms",
			"Longest routine safepoint, ms", "Longest other, ms");

	public static void main(String[] args) {
		launch(new SmallContainer(), args);
	}

	@Override
	protected void measure() throws Exception {
		for (Path jdk : this.jdks) {
			for (Setup setup : Setup.values()) {
				progress(jdk + ": " + setup.title);
				try (SafepointLog stops = new SafepointLog();
						ChildJvm service = new ChildJvm(List.of("taskset", "-c", this.cpu, ChildJvm.java(jdk)),
								MonitoredService.class, setup.options(stops))) {
					play(service, setup, stops);
				}
			}
		}
		this.table.print();
	}

	private void play(ChildJvm service, Setup setup, SafepointLog stops) throws Exception {
		String jdk = service.ask("version", String.class);
		String where = "JDK " + jdk + ", " + setup.title + ": ";
		Trials.warmUp(service, List.of(Case.COUNTED_LOOP));
		Trials.warmUp(service, FAULTS);
		stops.take();
		takeFreeze(service);
		int named = 0;
		for (Case planted : FAULTS) {
			Verdict verdict = Trials.play(service, planted, planted.millis());
			named += (verdict.outcome() == Outcome.NAMED) ? 1 : 0;
			check(setup == Setup.OFF || verdict.outcome() == Outcome.NAMED,
					where + planted.title() + " was " + Verdict.describe(List.of(verdict)));
		}
		double inFaults = takeFreeze(service);
		List<Verdict> counted = new ArrayList<>();
		Readings freezes = new Readings();
		for (int i = 0; i < this.trials; i++) {
			counted.add(Trials.play(service, Case.COUNTED_LOOP, COUNTED_MILLIS));
			freezes.add(takeFreeze(service));
		}
		SafepointLog.Longest longest = stops.take();
		check(stops.stops() > 0, where + "no safepoint could be read from the JVM's log");
		boolean on = setup != Setup.OFF;
		this.table.row(jdk, setup.title, on ? named + " of " + FAULTS.size() : "", "%.0f".formatted(inFaults),
				on ? Verdict.describe(counted) : "", "%.0f, %.0f".formatted(freezes.median(), freezes.max()),
				"%.0f".formatted(longest.routine()), "%.1f".formatted(longest.other()));
		if (on) {
			check(longest.other() <= ALLOWED_MILLIS
					&& Math.max(inFaults, freezes.max()) <= longest.routine() + ALLOWED_MILLIS,
					where + "the JVM froze for more than its own routine explains");
			check(service.ask("transport", String.class).equals((setup == Setup.NIO) ? "nio" : "epoll"),
					where + "the transport is another");
			check(counted.stream()
				.map(Verdict::outcome)
				.allMatch((outcome) -> outcome == Outcome.NAMED
						|| (outcome == Outcome.NOTICED && setup != Setup.SAFEPOINTS)),
					where + "the counted loop was " + Verdict.describe(counted));
		}
	}

	private static double takeFreeze(ChildJvm service) throws Exception {
		return service.ask("freeze", Long.class) / 1e6;
	}

	private enum Setup {

		OFF("off, epoll"), NIO("on, NIO"), EPOLL("on, epoll"), SAFEPOINTS("on, epoll, loop safepoints");

		final String title;

		Setup(String title) {
			this.title = title;
		}

		List<String> options(SafepointLog stops) {
			List<String> options = new ArrayList<>(List.of("-Xmx96m", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError",
					stops.jvmOption(), "-D" + Heartbeat.ENABLED + "=true", Service.monitor(this != OFF),
					"-Dreactor.netty.native=" + (this != NIO)));
			if (this == SAFEPOINTS) {
				options.addAll(List.of("-XX:+UseCountedLoopSafepoints", "-XX:LoopStripMiningIter=1000"));
			}
			return options;
		}

	}

}
