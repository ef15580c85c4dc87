package dev.loopmonitor.benchmarks.soak;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;

/**
 * Readings that must stay flat. The first third is warm-up, and the median of the last
 * third is compared with that of the second.
 */
final class Levels {

	private final Map<Level, List<Double>> readings = new EnumMap<>(Level.class);

	private final String title;

	Levels(String title) {
		this.title = title;
	}

	/** Takes a reading, and describes it. */
	String add(Level level, double value) {
		this.readings.computeIfAbsent(level, (key) -> new ArrayList<>()).add(value);
		return level.describe(value);
	}

	/** Prints the table, and returns what grew. */
	List<String> report() {
		List<String> grown = new ArrayList<>();
		MarkdownTable table = new MarkdownTable(this.title + ", median of the third", "First", "Second", "Last",
				"Allowed from second to last");
		this.readings.forEach((level, values) -> {
			double[] thirds = { median(values, 0), median(values, 1), median(values, 2) };
			table.row(level.title, level.format.formatted(thirds[0]), level.format.formatted(thirds[1]),
					level.format.formatted(thirds[2]), "+" + level.format.formatted(level.allowed));
			if (thirds[2] - thirds[1] > level.allowed) {
				grown.add(this.title + ": " + level.title);
			}
		});
		table.print();
		return grown;
	}

	private static double median(List<Double> values, int third) {
		Readings readings = new Readings();
		values.subList(values.size() * third / 3, values.size() * (third + 1) / 3).forEach(readings::add);
		return readings.median();
	}

	enum Level {

		HEAP("Live heap, MB", "%.2f", 1),

		ADDED_HEAP("Live heap beyond the control's, MB", "%.2f", 0.5),

		THREADS("Threads", "%.0f", 3),

		DESCRIPTORS("File descriptors", "%.0f", 6),

		/** Up to 8 hot spots that compute get 2 series each, once they have used 1 s. */
		SERIES("Series in a scrape", "%.0f", 10 + 16);

		private final String title;

		private final String format;

		private final double allowed;

		Level(String title, String format, double allowed) {
			this.title = title;
			this.format = format;
			this.allowed = allowed;
		}

		String describe(double value) {
			return this.title + " " + this.format.formatted(value) + ". ";
		}

	}

}
