package dev.loopmonitor.benchmarks.soak;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.planted.Case;
import dev.loopmonitor.loop.stall.Cause;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Option;

/**
 * Keeps the service under load, stalls and scrapes, and checks that it stays the same.
 */
public final class Soak extends Run {

	private static final int QUARTERS = 4;

	private static final int READINGS_PER_QUARTER = 5;

	/** Up to 8 hot spots that compute get 2 series each, once they have used 1 s. */
	private static final int LATE_SERIES = 16;

	@Option(names = "--seconds", description = "Length of the run.")
	int seconds = 1200;

	@Option(names = "--rate", description = "Healthy requests a second.")
	int rate = 100;

	private final Level heap = new Level("Live heap, MB", "%.1f", 1);

	private final Level threads = new Level("Threads", "%.0f", 4);

	private final Level descriptors = new Level("File descriptors", "%.0f", 8);

	private final Level series = new Level("Series in a scrape", "%.0f", 10 + LATE_SERIES);

	public static void main(String[] args) {
		launch(new Soak(), args);
	}

	@Override
	protected void measure() throws Exception {
		Path logs = Files.createTempDirectory("soak");
		try (Collector agent = new Collector();
				Collector syslog = new Collector();
				ChildJvm service = new ChildJvm(SoakService.class, options(agent, syslog, logs))) {
			Traffic traffic = new Traffic();
			traffic.start(service.port(), this.rate);
			watch(service, traffic);
			check(traffic.stop(), "a request was never answered");
			traffic.scrapes.add(Http.get(service.port(), "/actuator/prometheus"));
			// The last datagrams are still on their way.
			Thread.sleep(2000);
			reportLevels();
			reportStalls(traffic, service.ask("named", Named.class));
			reportTotals(traffic, service.ask("requests", Long.class), agent, syslog);
		}
		finally {
			FileSystemUtils.deleteRecursively(logs);
		}
	}

	private static List<String> options(Collector agent, Collector syslog, Path logs) {
		Stream<String> properties = Stream
			.of("interval=10s", "hastur.host=127.0.0.1", "hastur.port=" + agent.port(), "hastur.heartbeat=true",
					"hastur.publish-loops=true", "hastur.publish-meters=true", "termite.sinks[0].type=syslog",
					"termite.sinks[0].transport=udp", "termite.sinks[0].host=127.0.0.1",
					"termite.sinks[0].port=" + syslog.port(), "termite.sinks[1].type=file",
					"termite.sinks[1].filename=" + logs.resolve("soak.log"), "termite.sinks[1].logger-data=true",
					"termite.sinks[1].shift-age=3", "termite.sinks[1].shift-size=1048576")
			.map((property) -> "-Dloopmonitor." + property);
		return Stream.concat(Stream.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError"), properties)
			.toList();
	}

	private void watch(ChildJvm service, Traffic traffic) throws Exception {
		long start = System.nanoTime();
		int readings = QUARTERS * READINGS_PER_QUARTER;
		for (int i = 0; i < readings; i++) {
			TimeUnit.NANOSECONDS
				.sleep(start + TimeUnit.SECONDS.toNanos(this.seconds) * (i + 1) / readings - System.nanoTime());
			int quarter = i / READINGS_PER_QUARTER;
			// Descriptors come first, as a collection would close those that have leaked.
			progress(this.descriptors.add(quarter, Linux.descriptors(service.pid()))
					+ this.threads.add(quarter, Linux.threads(service.pid()))
					+ this.series.add(quarter, traffic.scrapes.series())
					+ this.heap.add(quarter, service.ask("heap", Long.class) / 1e6) + "Requests " + traffic.sent);
		}
	}

	private void reportLevels() {
		MarkdownTable table = new MarkdownTable("Median of the quarter", "First", "Second", "Third", "Last",
				"Allowed from second to last");
		for (Level level : List.of(this.heap, this.threads, this.descriptors, this.series)) {
			List<String> row = new ArrayList<>(List.of(level.name));
			level.quarters.forEach((quarter) -> row.add(level.format.formatted(quarter.median())));
			row.add("+" + level.allowed);
			table.row(row);
			check(level.quarters.get(QUARTERS - 1).median() - level.quarters.get(1).median() <= level.allowed,
					level.name + " grew");
		}
		table.print();
	}

	/**
	 * A busy machine adds stalls that blame nobody, and starves some of the planted ones
	 * that compute. So only blame counts, and not every stall has to get it.
	 */
	private void reportStalls(Traffic traffic, Named named) {
		MarkdownTable table = new MarkdownTable("Guilty method", "Stalls planted", "Named");
		for (Case stall : Traffic.STALLS) {
			long planted = traffic.planted.getOrDefault(stall, 0L);
			String method = "`" + stall.name().toLowerCase(Locale.ROOT) + "`";
			table.row(method, planted, named.times(stall));
			check(named.times(stall) * 2 > planted, method + " was not named in most of its stalls");
		}
		table.print();
	}

	private void reportTotals(Traffic traffic, long served, Collector agent, Collector syslog) {
		Scrapes scrapes = traffic.scrapes;
		long stalls = scrapes.sum("loopmonitor_stalls_total");
		long blaming = Stream.of(Cause.values())
			.filter(Cause::blamesCode)
			.mapToLong((cause) -> scrapes.sum("loopmonitor_stalls_total{cause=\"" + cause.label() + "\""))
			.sum();
		long planted = traffic.planted.values().stream().mapToLong(Long::longValue).sum();
		long errors = scrapes.sum("loopmonitor_errors_total");
		MarkdownTable table = new MarkdownTable("In " + this.seconds + " seconds", "Count");
		table.row("Requests sent", traffic.sent);
		table.row("Requests that failed", traffic.failed);
		table.row("Requests served, the service's calls to itself included", served);
		table.row("Stalls planted", planted);
		table.row("Stalls reported with a cause that blames code", blaming);
		table.row("Stalls reported, whatever the cause", stalls);
		table.row("Scrapes compared", scrapes.count());
		table.row("Counters that fell or vanished", scrapes.fallen().size());
		table.row("Hastur counters received", agent.received());
		table.row("Termite lines received", syslog.received());
		table.row("`loopmonitor.errors`", errors);
		scrapes.named("loopmonitor_dropped_total")
			.forEach((name, count) -> table.row("`" + name + "`", Math.round(count)));
		table.print();
		check(traffic.failed.get() == 0, "requests failed");
		check(scrapes.fallen().isEmpty(), "counters fell or vanished: " + scrapes.fallen());
		check(errors == 0, "the monitor had errors: " + scrapes.named("loopmonitor_errors_total"));
		check(blaming * 4 > planted * 3, "the meters blame code for no more than three in four planted stalls");
		check(agent.received() == served && syslog.received() == served, "not one datagram for each request");
	}

	/**
	 * A quantity that must stay flat once the first quarter has warmed the service up.
	 */
	private static final class Level {

		final List<Readings> quarters = Stream.generate(Readings::new).limit(QUARTERS).toList();

		final String name;

		final String format;

		final int allowed;

		Level(String name, String format, int allowed) {
			this.name = name;
			this.format = format;
			this.allowed = allowed;
		}

		/** Takes a reading, and describes it. */
		String add(int quarter, double value) {
			this.quarters.get(quarter).add(value);
			return this.name + " " + this.format.formatted(value) + ". ";
		}

	}

}
