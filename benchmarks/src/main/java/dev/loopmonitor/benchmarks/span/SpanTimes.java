package dev.loopmonitor.benchmarks.span;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.HistogramOptions;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;

/**
 * One JVM's medians. Its loops take turns of about a millisecond on one CPU, and each
 * difference is taken within a round, so the machine's changes of speed cancel out.
 */
final class SpanTimes {

	private static final int WARM_UP_SETS = 16;

	/** Loops keep their luck with memory, so each set has new ones. */
	private static final int SETS = 24;

	private static final int ROUNDS_PER_SET = 10;

	private static final int TASKS = 10_000;

	private static final int POLLS = 1000;

	private final Map<String, Readings> figures = new HashMap<>();

	private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

	private final LoopMonitor monitor = SpanCost.monitor(this.registry);

	private final Timer timer = Timer.builder("task")
		.serviceLevelObjectives(HistogramOptions.defaults().buckets().toArray(Duration[]::new))
		.register(this.registry);

	public static void main(String[] args) {
		Console.serve(0, Map.of("medians", new SpanTimes()::measure));
	}

	private Map<String, Double> measure() throws IOException, InterruptedException {
		for (int set = 0; set < WARM_UP_SETS; set++) {
			measureSet();
		}
		this.figures.clear();
		Linux.pin(ProcessHandle.current().pid(), "0");
		for (int set = 0; set < SETS; set++) {
			measureSet();
		}
		Map<String, Double> medians = new HashMap<>();
		this.figures.forEach((name, readings) -> medians.put(name, readings.median()));
		return medians;
	}

	private void measureSet() throws IOException {
		try (BusyLoop stock = stock(UnaryOperator.identity());
				BusyLoop control = stock(UnaryOperator.identity());
				BusyLoop bare = stock(UnaryOperator.identity());
				BusyLoop timed = stock(this.timer::wrap);
				BusyLoop ours = new BusyLoop(MonitoredLoops.group(this.monitor, "ours", 1, NioIoHandler.newFactory()),
						UnaryOperator.identity())) {
			bare.readsClock = true;
			Map<String, BusyLoop> loops = Map.of("stock", stock, "control", control, "bare", bare, "ours", ours);
			for (int round = 0; round < ROUNDS_PER_SET; round++) {
				double clock = stock.clockRead(TASKS);
				add("clock", clock);
				double base = measureRound(SpanCost.BACK_TO_BACK, loops, BusyLoop::backToBack, TASKS, clock);
				add("timer", (timed.backToBack(TASKS / 4) - base) / clock);
				measureRound(SpanCost.ALONE, loops, BusyLoop::alone, POLLS, clock);
			}
		}
	}

	private static BusyLoop stock(UnaryOperator<Runnable> wrapper) throws IOException {
		return new BusyLoop(new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory()), wrapper);
	}

	/** Gives each loop a burst, in a random order, and returns the stock loop's time. */
	private double measureRound(String shape, Map<String, BusyLoop> loops, ToDoubleBiFunction<BusyLoop, Integer> burst,
			int spans, double clock) {
		List<Map.Entry<String, BusyLoop>> order = new ArrayList<>(loops.entrySet());
		Collections.shuffle(order);
		Map<String, Double> nanos = new HashMap<>();
		order.forEach((loop) -> nanos.put(loop.getKey(), burst.applyAsDouble(loop.getValue(), spans)));
		double base = Objects.requireNonNull(nanos.get("stock"));
		nanos.forEach((name, time) -> {
			add(shape + " " + name + " nanos", time);
			add(shape + " " + name + " reads", (time - base) / clock);
		});
		loops.forEach((name, loop) -> add(shape + " " + name + " bytes", loop.bytes() / (double) spans));
		return base;
	}

	private void add(String name, double value) {
		this.figures.computeIfAbsent(name, (key) -> new Readings()).add(value);
	}

}
