package dev.loopmonitor.benchmarks.footprint;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;

/**
 * How many entries and series a monitor shows, each beside the bound that the manual
 * states.
 *
 * @param tables the counts
 * @param series all of the monitor's series in a scrape
 */
record Contents(List<Table> tables, long series) {

	/** The window's 30 steps, the one being filled, and one that is about to go. */
	private static final int STEPS = 32;

	static Contents of(LoopMonitor monitor, String scrape) {
		MonitorSnapshot snapshot = monitor.snapshot();
		Profile profile = Objects.requireNonNull(snapshot.profile());
		List<Table> tables = new ArrayList<>();
		tables.add(new Table("Stalls", snapshot.stalls().stream().filter((stall) -> !stall.open()).count(), 100));
		tables.add(new Table("Culprits", snapshot.culprits().size(), 100));
		tables.add(new Table("Hot spots", profile.hotspots().size(), 50));
		tables.add(new Table("Hot spots since the start",
				Objects.requireNonNull(snapshot.totalProfile()).hotspots().size(), 50));
		tables.add(new Table("Routes", profile.routes().size(), 50));
		List<String> whole = monitor.collapsedStacks()
			.lines()
			.filter((line) -> line.contains("OrderValidationStep"))
			.toList();
		tables.add(new Table("Whole stacks", whole.size(), STEPS * 96));
		tables.add(new Table("Methods in whole stacks",
				whole.stream()
					.flatMap((line) -> Stream.of(line.substring(0, line.lastIndexOf(';')).split(";")))
					.distinct()
					.count(),
				4096));
		tables.add(new Table("Pools", snapshot.pools().size(), 16));
		// Groups beyond the bound share one more name.
		tables.add(new Table("Groups", snapshot.groups().size(), 32 + 1));
		tables.add(new Table("Culprits with series", named(scrape, "loopmonitor_culprit_time_"), 20));
		tables.add(new Table("Hot spots with series", named(scrape, "loopmonitor_hotspot_time_"), 20));
		tables.add(new Table("Series of culprits' routes", series(scrape, "loopmonitor_culprit_route_time_"), 20 * 4));
		tables.add(new Table("Routes with series", named(scrape, "loopmonitor_route_time_"), 50));
		tables.add(new Table("Routes with series of blocked time", named(scrape, "loopmonitor_route_blocked_"), 50));
		return new Contents(tables, series(scrape, "loopmonitor_"));
	}

	private static long named(String scrape, String prefix) {
		return scrape.lines().filter((line) -> line.startsWith(prefix) && !line.contains("=\"other\"")).count();
	}

	private static long series(String scrape, String prefix) {
		return scrape.lines().filter((line) -> line.startsWith(prefix)).count();
	}

	Table table(String name) {
		return this.tables.stream().filter((table) -> table.name.equals(name)).findFirst().orElseThrow();
	}

	List<Table> overTheirBounds() {
		return this.tables.stream().filter((table) -> table.entries > table.bound).toList();
	}

	record Table(String name, long entries, long bound) {

		/** Tells whether it has so many entries, or is full. */
		boolean holds(long offered) {
			return this.entries >= Math.min(offered, this.bound);
		}

	}

}
