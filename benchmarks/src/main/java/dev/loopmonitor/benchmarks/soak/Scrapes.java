package dev.loopmonitor.benchmarks.soak;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Follows a series of Prometheus scrapes, and notes counters that fall or vanish. */
final class Scrapes {

	/** How each counter first fell. */
	private final Map<String, String> fallen = new TreeMap<>();

	/** The last values of the contexts that have ended, summed. */
	private final Map<String, Double> ended = new HashMap<>();

	private Map<String, Double> counters = Map.of();

	private int series;

	private int count;

	synchronized void add(String scrape) {
		Map<String, Double> counters = new HashMap<>();
		boolean rising = false;
		this.series = 0;
		for (String line : scrape.lines().toList()) {
			if (line.startsWith("# TYPE")) {
				// A long task timer has the type of a summary, but counts only what is
				// active.
				rising = !line.endsWith(" gauge") && !line.contains("_active_");
			}
			else if (!line.startsWith("#") && !line.isEmpty()) {
				this.series++;
				int gap = line.lastIndexOf(' ');
				if (rising) {
					counters.put(line.substring(0, gap), Double.valueOf(line.substring(gap + 1)));
				}
			}
		}
		this.counters.forEach((name, before) -> {
			if (!(counters.getOrDefault(name, Double.NaN) >= before)) {
				this.fallen.putIfAbsent(name, name + " from " + before + " to " + counters.get(name));
			}
		});
		this.counters = counters;
		this.count++;
	}

	/** Notes that the counters will start again from zero. */
	synchronized void endContext() {
		this.counters.forEach((name, value) -> this.ended.merge(name, value, Double::sum));
		this.counters = Map.of();
	}

	/** Sums the counters whose names start so, over the ended contexts. */
	synchronized long sum(String prefix) {
		return Math.round(named(prefix).values().stream().mapToDouble(Double::doubleValue).sum());
	}

	/** Returns the counters above zero whose names start so. */
	synchronized Map<String, Double> named(String prefix) {
		Map<String, Double> named = new TreeMap<>(this.ended);
		named.entrySet().removeIf((counter) -> !counter.getKey().startsWith(prefix) || counter.getValue() == 0);
		return named;
	}

	synchronized Set<String> fallen() {
		return Set.copyOf(this.fallen.values());
	}

	synchronized int series() {
		return this.series;
	}

	synchronized int count() {
		return this.count;
	}

}
