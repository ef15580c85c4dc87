package dev.loopmonitor.benchmarks.span;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.metrics.PrometheusSpanHistogram;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Option;

/** Measures a span in clock reads, a stack sample, and a loop's heap. */
public final class SpanCost extends Run {

	static final String ALONE = "Alone between two polls";

	static final String BACK_TO_BACK = "Back to back";

	private static final double ALONE_LIMIT = 2.3;

	private static final double BACK_TO_BACK_LIMIT = 1.3;

	private static final int LOOPS = 256;

	@Option(names = "--jvms", description = "How many JVMs to measure. Each is one reading.")
	int jvms = 60;

	private final Map<String, Readings> figures = new HashMap<>();

	public static void main(String[] args) {
		launch(new SpanCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		for (int i = 0; i < this.jvms; i++) {
			try (ChildJvm jvm = new ChildJvm(SpanTimes.class, List.of("-XX:+UseG1GC"))) {
				Map<?, ?> medians = jvm.ask("medians", Map.class);
				medians.forEach((name, value) -> this.figures.computeIfAbsent((String) name, (key) -> new Readings())
					.add(((Number) value).doubleValue()));
			}
		}
		MarkdownTable table = new MarkdownTable("A span", "Stock loop, ns", "Our loop, ns", "Added, in clock reads",
				"Range of the JVMs", "Its clock reads alone", "A second stock loop, as a control", "Added bytes");
		addRow(table, ALONE, ALONE_LIMIT);
		addRow(table, BACK_TO_BACK, BACK_TO_BACK_LIMIT);
		table.print();
		System.out.println("A clock read: " + text("clock") + " ns");
		System.out.println("A Micrometer Timer around each task, back to back: " + text("timer") + " clock reads");
		for (RunResult run : new Runner(new OptionsBuilder().include(SampleBenchmark.class.getName())
			.verbosity(VerboseMode.SILENT)
			.shouldFailOnError(true)
			.build()).run()) {
			System.out.println("To %s a stack of 240 frames: %.0f microseconds"
				.formatted(run.getPrimaryResult().getLabel(), run.getPrimaryResult().getScore() / 1e3));
		}
		System.out.println(
				"Heap for each loop beyond a stock one, with its meters: %.1f KB".formatted(bytesPerLoop() / 1024));
	}

	private void addRow(MarkdownTable table, String shape, double limit) {
		Readings reads = figure(shape + " ours reads");
		double bytes = figure(shape + " ours bytes").mean() - figure(shape + " stock bytes").mean();
		table.row(shape, "%.1f".formatted(figure(shape + " stock nanos").mean()),
				"%.1f".formatted(figure(shape + " ours nanos").mean()), text(shape + " ours reads"),
				"%.2f to %.2f".formatted(reads.min(), reads.max()), text(shape + " bare reads"),
				text(shape + " control reads"), "%.2f".formatted(bytes));
		check(reads.mean() <= limit, shape + ": " + text(shape + " ours reads") + " clock reads against " + limit);
		check(bytes < 1, shape + ": a span allocates");
	}

	private Readings figure(String name) {
		return Objects.requireNonNull(this.figures.get(name));
	}

	private String text(String name) {
		return "%.2f +/- %.2f".formatted(figure(name).mean(), figure(name).margin());
	}

	/** Builds a monitor that publishes as the starter's does. */
	static LoopMonitor monitor(PrometheusMeterRegistry registry) {
		LoopMonitor monitor = LoopMonitor.builder().build();
		new LoopMetrics(monitor).bindTo(registry);
		var unused = new PrometheusSpanHistogram(monitor, registry);
		return monitor;
	}

	private static double bytesPerLoop() throws InterruptedException {
		PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
		try (LoopMonitor monitor = monitor(registry)) {
			List<EventLoopGroup> groups = new ArrayList<>();
			groups.add(MonitoredLoops.group(monitor, "first", 1, NioIoHandler.newFactory()));
			long empty = usedHeap(monitor);
			groups.add(new MultiThreadIoEventLoopGroup(LOOPS, NioIoHandler.newFactory()));
			long withStock = usedHeap(monitor);
			groups.add(MonitoredLoops.group(monitor, "ours", LOOPS, NioIoHandler.newFactory()));
			long withOurs = usedHeap(monitor);
			groups.forEach((group) -> group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly());
			return (withOurs - withStock - (withStock - empty)) / (double) LOOPS;
		}
	}

	private static long usedHeap(LoopMonitor monitor) throws InterruptedException {
		monitor.catchUp(Duration.ofMinutes(1));
		System.gc();
		return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
	}

}
