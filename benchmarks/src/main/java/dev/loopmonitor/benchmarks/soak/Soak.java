package dev.loopmonitor.benchmarks.soak;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.soak.Levels.Level;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Option;

/**
 * Keeps the service under load, faults and scrapes, and checks that it stays the same. In
 * the first half the context is restarted after each period, which shows what a restart
 * leaks beyond a {@link ControlService}'s. One context lives through the second half,
 * which shows what running leaks.
 */
public final class Soak extends Run {

	private static final double LEAST_NAMED = 0.99;

	private static final int STALLS_PER_INNOCENT = 3;

	@Option(names = "--seconds", description = "Length of the run.")
	int seconds = 3600;

	@Option(names = "--restarts", description = "Restarts, and so periods in each half. At least 3.")
	int restarts = 12;

	@Option(names = "--rate", description = "Healthy requests a second.")
	int rate = 50;

	@Option(names = "--collector", description = "The service's collector, such as Serial or G1.")
	String collector = "Serial";

	private final Levels acrossRestarts = new Levels("Across restarts");

	private final Levels inOneContext = new Levels("In one context");

	private final Ledger ledger = new Ledger(System.out::println);

	private final Traffic traffic = new Traffic();

	private int turn;

	public static void main(String[] args) {
		launch(new Soak(), args);
	}

	@Override
	protected void measure() throws Exception {
		if (this.restarts < 3) {
			throw new IllegalArgumentException("--restarts must be at least 3, but is " + this.restarts);
		}
		Path logs = Files.createTempDirectory("soak");
		try (Collector agent = new Collector();
				Collector syslog = new Collector();
				ChildJvm service = new ChildJvm(SoakService.class, options(agent, syslog, logs));
				ChildJvm control = new ChildJvm(ControlService.class, jvmOptions())) {
			run(service, control);
			// The last datagrams are still on their way.
			Thread.sleep(2000);
			Stream.of(this.acrossRestarts, this.inOneContext)
				.flatMap((levels) -> levels.report().stream())
				.forEach((level) -> check(false, level + " grew"));
			this.ledger.print();
			reportTotals(service.ask("requests", Long.class), agent, syslog);
		}
		finally {
			FileSystemUtils.deleteRecursively(logs);
		}
	}

	private List<String> options(Collector agent, Collector syslog, Path logs) {
		Stream<String> properties = Stream
			.of("interval=10s", "stall.application-packages=" + Soak.class.getPackageName(), "hastur.host=127.0.0.1",
					"hastur.port=" + agent.port(), "hastur.heartbeat=true", "hastur.publish-loops=true",
					"hastur.publish-meters=true", "termite.sinks[0].type=syslog", "termite.sinks[0].transport=udp",
					"termite.sinks[0].host=127.0.0.1", "termite.sinks[0].port=" + syslog.port(),
					"termite.sinks[1].type=file", "termite.sinks[1].filename=" + logs.resolve("soak.log"),
					"termite.sinks[1].logger-data=true", "termite.sinks[1].shift-age=3",
					"termite.sinks[1].shift-size=1048576")
			.map((property) -> "-Dloopmonitor." + property);
		return Stream.concat(jvmOptions().stream(), properties).toList();
	}

	private List<String> jvmOptions() {
		return List.of("-Xmx128m", "-XX:+Use" + this.collector + "GC", "-XX:+ExitOnOutOfMemoryError");
	}

	private void run(ChildJvm service, ChildJvm control) throws Exception {
		control.port();
		int port = service.port();
		warmUp(service, port);
		long start = System.nanoTime();
		this.traffic.start(port, this.rate);
		for (int period = 1; period <= 2 * this.restarts; period++) {
			plantUntil(start + TimeUnit.SECONDS.toNanos(this.seconds) * period / (2L * this.restarts), port);
			this.ledger.judge(service.ask("findings", Findings.class));
			boolean restarting = period <= this.restarts;
			String levels = read(service, restarting ? this.acrossRestarts : this.inOneContext);
			double heap = megabytes(service);
			if (restarting) {
				drain(port);
				levels += this.acrossRestarts.add(Level.ADDED_HEAP, heap - megabytes(control));
				control.ask("restart", Integer.class);
				port = service.ask("restart", Integer.class);
				this.traffic.start(port, this.rate);
			}
			levels += restarting ? Level.HEAP.describe(heap) : this.inOneContext.add(Level.HEAP, heap);
			progress("%d s: %sRequests %s, failed %s. Stalls named %d of %d. Innocents blamed %d.".formatted(
					TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start), levels, this.traffic.sent,
					this.traffic.failed, this.ledger.named(), this.ledger.planted(Plant.STALLS),
					this.ledger.innocentsBlamed()));
		}
		drain(port);
	}

	/** A JVM's first requests do stall its loops, so those stalls are not judged. */
	private static void warmUp(ChildJvm service, int port) throws Exception {
		Http.post(port, "/quote?upstream=" + port, false);
		for (String path : List.of("prometheus", "loopmonitor", "loopmonitor/dashboard.json", "loopmonitor/profile")) {
			Http.get(port, "/actuator/" + path);
		}
		for (Plant plant : Stream.concat(Plant.STALLS.stream(), Plant.INNOCENTS.stream()).toList()) {
			Http.post(port, plant.path(), false);
		}
		service.ask("findings", Findings.class);
	}

	/** Plants a stall each second, and an innocent look-alike between some of them. */
	private void plantUntil(long deadline, int port) throws InterruptedException {
		do {
			long start = System.nanoTime();
			plant(Plant.STALLS.get(this.turn % Plant.STALLS.size()), port);
			if (this.turn % STALLS_PER_INNOCENT == 0) {
				Thread.sleep(300);
				plant(Plant.INNOCENTS.get(this.turn / STALLS_PER_INNOCENT % Plant.INNOCENTS.size()), port);
			}
			this.turn++;
			Thread.sleep(Math.max(100, 1000 - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start)));
		}
		while (System.nanoTime() - deadline < 0);
	}

	private void plant(Plant plant, int port) {
		long start = System.currentTimeMillis();
		this.traffic.send((turn) -> {
			String thread = Http.post(port, plant.path(), false);
			this.ledger.planted(plant, thread, start, System.currentTimeMillis());
		}, this.turn);
	}

	/** It comes before a collection, which would close descriptors that have leaked. */
	private String read(ChildJvm service, Levels levels) throws Exception {
		return levels.add(Level.DESCRIPTORS, Linux.descriptors(service.pid()))
				+ levels.add(Level.THREADS, Linux.threads(service.pid()))
				+ levels.add(Level.SERIES, this.traffic.scrapes.series());
	}

	private static double megabytes(ChildJvm jvm) throws Exception {
		return jvm.ask("heap", Long.class) / 1e6;
	}

	/** Stops the traffic, as a load balancer would before a restart. */
	private void drain(int port) throws Exception {
		check(this.traffic.stop(), "a request was never answered");
		this.traffic.scrape(port);
		this.traffic.scrapes.endContext();
	}

	private void reportTotals(long served, Collector agent, Collector syslog) {
		Scrapes scrapes = this.traffic.scrapes;
		long errors = scrapes.sum("loopmonitor_errors_total");
		long metered = scrapes.sum("loopmonitor_stalls_total");
		MarkdownTable table = new MarkdownTable("In " + this.seconds + " seconds", "Count");
		table.row("Restarts of the context", this.restarts);
		table.row("Requests sent", this.traffic.sent);
		table.row("Requests that failed", this.traffic.failed);
		table.row("Requests served, the service's calls to itself included", served);
		table.row("Innocent look-alikes planted", this.ledger.planted(Plant.INNOCENTS));
		table.row("Innocent lines and routes blamed", this.ledger.innocentsBlamed());
		table.row("Stalls in the meters, whatever the cause", metered);
		table.row("Scrapes compared", scrapes.count());
		table.row("Counters that fell or vanished", scrapes.fallen().size());
		table.row("Hastur counters received", agent.received());
		table.row("Termite lines received", syslog.received());
		table.row("`loopmonitor.errors`", errors);
		scrapes.named("loopmonitor_dropped_total")
			.forEach((name, count) -> table.row("`" + name + "`", Math.round(count)));
		table.print();
		check(this.traffic.failed.get() == 0, "requests failed");
		check(this.ledger.named() >= LEAST_NAMED * this.ledger.planted(Plant.STALLS),
				"fewer than 99% of the planted stalls were named");
		check(2 * this.ledger.routed() > this.ledger.named(), "most stalls had no route");
		check(this.ledger.innocentsBlamed() == 0, "an innocent line or route was blamed");
		check(this.ledger.shortCallWasAlwaysNamed(), "the short call was not always a hot spot");
		check(metered >= this.ledger.named(), "the meters have fewer stalls than were named");
		check(scrapes.fallen().isEmpty(), "counters fell or vanished: " + scrapes.fallen());
		check(errors == 0, "the monitor had errors: " + scrapes.named("loopmonitor_errors_total"));
		check(agent.received() == served && syslog.received() == served, "not one datagram for each request");
	}

}
