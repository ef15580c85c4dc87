package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Readings.Change;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.Routes;
import picocli.CommandLine.Option;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;
import tools.jackson.databind.json.JsonMapper;

/** Measures the CPU time of a request under each variant, side by side. */
public final class RequestCost extends Run {

	private static final double LIMIT_PERCENT = 1;

	@Option(names = "--warm-up", description = "Seconds of warm-up for each JVM.")
	int warmUpSeconds = 45;

	@Option(names = "--sets", description = "How often to start a JVM for each variant: six times at least.")
	int separateSets = Readings.FEWEST_ROUNDS;

	@Option(names = "--shared-sets", description = "How often to start one JVM for all: six times at least.")
	int sharedSets = 12;

	@Option(names = "--rounds", description = "Rounds of a second for each route in a set.")
	int rounds = 15;

	@Option(names = "--layouts", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
	List<Layout> layouts = new ArrayList<>(List.of(Layout.values()));

	@Option(names = "--service-cpu", description = "The CPU for the service.")
	String serviceCpu = "0";

	@Option(names = "--load-cpu", description = "The CPU for the load and the upstream server.")
	String loadCpu = "1";

	private final Signals signals = new Signals();

	private RequestCost() throws IOException {
	}

	public static void main(String[] args) throws IOException {
		launch(new RequestCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		List<Route> routes = List.of(new Route("trivial", "/trivial"),
				new Route("JSON", "/quote?upstream=" + startUpstream()));
		for (Layout layout : this.layouts) {
			MarkdownTable table = new MarkdownTable(layout.title, "Route", "CPU, microseconds", "Against off",
					"Timed in a request", "Monitor's threads", "JIT, left out");
			measureSets(layout, routes).forEach((route, variants) -> report(table, layout, route, variants));
			table.print();
		}
	}

	private static int startUpstream() {
		byte[] stock = JsonMapper.shared().writeValueAsBytes(Routes.Stock.EXAMPLE);
		return HttpServer.create()
			.host("127.0.0.1")
			.port(0)
			.handle((request, response) -> response.header("Content-Type", "application/json")
				.sendByteArray(Mono.just(stock)))
			.bindNow()
			.port();
	}

	/**
	 * A JVM and a loop keep their luck for as long as they run, so a set is one reading.
	 */
	private Map<Route, Map<Variant, List<Usage>>> measureSets(Layout layout, List<Route> routes)
			throws IOException, InterruptedException {
		Map<Route, Map<Variant, List<Usage>>> sets = new LinkedHashMap<>();
		boolean shared = layout == Layout.SHARED;
		for (int set = 0; set < Math.max(shared ? this.sharedSets : this.separateSets, Readings.FEWEST_ROUNDS); set++) {
			measure(shared ? SharedService.start(set) : SeparateService.start(set), routes)
				.forEach((route, variants) -> variants.forEach((variant, rounds) -> {
					Usage mean = Usage.mean(rounds);
					progress("%s, %s: %.1f microseconds".formatted(variant.title, route.title(), mean.micros()));
					sets.computeIfAbsent(route, (key) -> new EnumMap<>(Variant.class))
						.computeIfAbsent(variant, (key) -> new ArrayList<>())
						.add(mean);
				}));
		}
		return sets;
	}

	private Map<Route, Map<Variant, List<Usage>>> measure(List<Subject> subjects, List<Route> routes)
			throws IOException, InterruptedException {
		Map<Route, Map<Variant, List<Usage>>> usage = new LinkedHashMap<>();
		Bench bench = new Bench(subjects, routes.stream().map(Route::path).toList(), this.signals);
		progress("Warming up");
		bench.warmUp(this.warmUpSeconds);
		bench.pin(this.serviceCpu, this.loadCpu);
		Linux.pin(ProcessHandle.current().pid(), this.loadCpu);
		for (Route route : routes) {
			progress("Measuring the " + route.title() + " route");
			usage.put(route, bench.measure(route.path(), this.rounds));
		}
		bench.finish();
		// A JVM chooses its collector and compilers by the CPUs that it inherits.
		Linux.pin(ProcessHandle.current().pid(), this.serviceCpu + "," + this.loadCpu);
		return usage;
	}

	private void report(MarkdownTable table, Layout layout, Route route, Map<Variant, List<Usage>> variants) {
		Readings off = micros(Objects.requireNonNull(variants.get(Variant.OFF)));
		variants.forEach((variant, readings) -> {
			Usage mean = Usage.mean(readings);
			Change change = micros(readings).against(off);
			table.row(variant.title, route.title(), "%.1f".formatted(mean.micros()),
					(variant != Variant.OFF) ? change : "",
					variant.timesSomething() ? "%.2f".formatted(mean.timed()) : "",
					(variant == Variant.ON) ? "%.2f%%".formatted(mean.monitorPercent()) : "",
					"%.1f%%".formatted(mean.compilerPercent()));
			if (variant == Variant.ON) {
				String where = layout.title + ", " + route.title() + " route: ";
				check(mean.timed() > 0.5, where + "the monitor did not time the requests");
				checkLimit(change, micros(Objects.requireNonNull(variants.get(Variant.CONTROL))).against(off),
						LIMIT_PERCENT, where);
			}
		});
	}

	private static Readings micros(List<Usage> usage) {
		Readings micros = new Readings();
		usage.forEach((reading) -> micros.add(reading.micros()));
		return micros;
	}

	/** How the variants are spread over JVMs. */
	enum Layout {

		SHARED("One JVM"), SEPARATE("A JVM each");

		final String title;

		Layout(String title) {
			this.title = title;
		}

	}

	private record Route(String title, String path) {
	}

}
