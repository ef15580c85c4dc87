package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.detection.hotspots.LogEntries.Entry;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;

/** Prints results. */
final class Tables {

	private static final int LINES_SHOWN = 4;

	private Tables() {
	}

	static void print(List<Result> results) {
		MarkdownTable table = new MarkdownTable("Case", "Tool", "Own timing", "Rank and time", "Blocked time",
				"Log entry");
		for (Result result : results) {
			boolean monitor = result.profiler() == Profiler.MONITOR;
			table.row(result.scenario().title, result.profiler().title, ownTiming(result), ranks(result),
					monitor ? blocked(result) : "", monitor ? log(result) : "");
		}
		table.print();
	}

	/** Describes what lies behind a row: the top of the ranking, and the log. */
	static String evidence(Result result) {
		Stream<String> lines = result.ranking()
			.stream()
			.limit(LINES_SHOWN)
			.map((line) -> "%.2f s %s %s %s".formatted(line.seconds(), line.cause(), line.frame(), line.routes()));
		return Stream.concat(lines, result.log().stream().limit(LINES_SHOWN).map(Entry::headline))
			.map((line) -> "\n    " + line)
			.collect(Collectors.joining("", result.scenario().title + ", " + result.profiler().title, ""));
	}

	private static String ownTiming(Result result) {
		return join(result.timings().entrySet().stream(),
				(timed) -> "%s %d x %.2f ms = %.2f s, %.2f s on a CPU".formatted(timed.getKey(),
						timed.getValue().calls(), 1e3 * timed.getValue().seconds() / timed.getValue().calls(),
						timed.getValue().seconds(), timed.getValue().cpuSeconds()));
	}

	private static String ranks(Result result) {
		if (!result.faults().isEmpty()) {
			return join(result.faults().stream(), (fault) -> rank(result, fault));
		}
		if (result.profiler() == Profiler.MONITOR) {
			return result.ranking().stream().filter(Line::blocks).count() + " blocking hot spots";
		}
		return "%.2f s in application code".formatted(result.ranking().stream().mapToDouble(Line::seconds).sum());
	}

	private static String rank(Result result, Fault fault) {
		int rank = result.rank(fault);
		if (rank == 0) {
			return "missed";
		}
		return (rank + " " + result.ranking().get(rank - 1).cause()).strip() + ", " + (result.isTimed(fault)
				? "%+.0f%%".formatted(result.timeErrorPercent(fault)) : "%.1f s".formatted(result.secondsOf(fault)));
	}

	private static String blocked(Result result) {
		return result.scenario().blocks() ? "%+.1f%%".formatted(result.blockedErrorPercent())
				: "%.1f%% of a loop".formatted(result.blockedPercent());
	}

	private static String log(Result result) {
		if (!result.scenario().blocks()) {
			return result.log().size() + " entries, " + result.log().stream().filter(Entry::namesCulprit).count()
					+ " with a culprit";
		}
		return join(result.faults().stream().filter(Fault::blocks), (fault) -> {
			OptionalDouble seconds = result.secondsToLog(fault);
			return seconds.isPresent() ? "after %.1f s".formatted(seconds.getAsDouble()) : "none";
		});
	}

	private static <T> String join(Stream<T> items, Function<T, String> text) {
		return items.map(text).collect(Collectors.joining("; "));
	}

}
