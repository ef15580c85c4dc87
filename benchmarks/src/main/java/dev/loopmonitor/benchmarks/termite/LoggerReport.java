package dev.loopmonitor.benchmarks.termite;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import dev.loopmonitor.benchmarks.harness.BurstRounds;
import dev.loopmonitor.benchmarks.harness.BurstRounds.Ratio;
import dev.loopmonitor.benchmarks.harness.Bursts.Cost;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.termite.Subject.Kind;
import picocli.CommandLine.Option;

import org.springframework.util.FileSystemUtils;

/**
 * Compares Termite with Logback's {@code AsyncAppender}. The limit is on the caller's CPU
 * time, since that is what an event loop pays.
 */
public final class LoggerReport extends Run {

	private static final double LIMIT = 1.0;

	@Option(names = "--rounds", description = "How many JVMs to start for each kind. An interval needs six.")
	int rounds = Readings.FEWEST_ROUNDS;

	@Option(names = "--seconds", description = "How long each runs, with its warm-up.")
	int seconds = 6;

	@Option(names = "--kinds", split = ",", description = "The kinds of Termite to measure.")
	List<Kind> kinds = List.of(Kind.TERMITE, Kind.COPIED, Kind.SLF4J);

	private final MarkdownTable table = new MarkdownTable("Logger", "Caller's CPU, ns", "Ratio",
			"CPU in all threads, ns", "Ratio", "Caller's bytes", "Lines a second");

	private LoggerReport() {
	}

	public static void main(String[] args) {
		launch(new LoggerReport(), args);
	}

	@Override
	protected void measure() throws Exception {
		Path directory = Files.createTempDirectory("termite");
		try {
			for (Kind kind : this.kinds) {
				BurstRounds costs = new BurstRounds();
				for (int round = 1; round <= this.rounds; round++) {
					progress(kind.title + ", round " + round);
					costs.run(Loggers.class, this.seconds, "-D" + Loggers.KIND + "=" + kind,
							"-D" + Loggers.DIRECTORY + "=" + directory);
				}
				report(kind.title, costs);
			}
		}
		finally {
			FileSystemUtils.deleteRecursively(directory);
		}
		this.table.print();
	}

	private void report(String termite, BurstRounds costs) {
		String logback = Kind.LOGBACK.title;
		Ratio caller = costs.ratio(termite, logback, Cost::callerNanos);
		row(termite, costs, caller, costs.ratio(termite, logback, Cost::totalNanos));
		row(logback, costs, "", "");
		check(caller.times() <= LIMIT, termite + ": " + caller + " times Logback's CPU for a call, over " + LIMIT);
		check(costs.lost() == 0, termite + " or Logback lost " + costs.lost() + " lines");
	}

	private void row(String logger, BurstRounds costs, Object callerRatio, Object totalRatio) {
		this.table.row(logger, "%.0f".formatted(costs.median(logger, Cost::callerNanos)), callerRatio,
				"%,.0f".formatted(costs.median(logger, Cost::totalNanos)), totalRatio,
				"%.0f".formatted(costs.median(logger, Cost::callerBytes)),
				"%,.0f".formatted(costs.median(logger, Cost::perSecond)));
	}

}
