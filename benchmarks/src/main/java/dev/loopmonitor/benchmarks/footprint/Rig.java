package dev.loopmonitor.benchmarks.footprint;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.metrics.PrometheusSpanHistogram;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.ManualTime;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** A monitor with running loops, an endpoint, and a registry that has its meters only. */
final class Rig {

	private static final Duration INTERVAL = HistogramOptions.defaults().interval();

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final ManualTime timer = new ManualTime(Instant.EPOCH);

	private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

	private final LoopMonitor monitor = LoopMonitor.builder()
		.timer(this.timer)
		.applicationPackages(List.of(GeneratedCode.PACKAGE))
		.routes(Rig::routeOf)
		.build();

	private final PrometheusSpanHistogram histogram = new PrometheusSpanHistogram(this.monitor, this.registry);

	private final EventLoopGroup loops;

	private int reports;

	Rig(Size size, Culprits culprits, Hotspots hotspots) throws Exception {
		new LoopMetrics(this.monitor).bindTo(this.registry);
		this.loops = MonitoredLoops.group(this.monitor, "reactor-http", size.loops(), NioIoHandler.newFactory());
		for (int i = 1; i <= size.listeners(); i++) {
			List<Duration> limits = HistogramOptions.defaults().buckets();
			long shift = size.ownLimits() ? i : 0;
			this.monitor.monitorHistogram(
					HistogramOptions.defaults()
						.withBuckets(limits.stream().map((limit) -> limit.plusNanos(1000 * shift)).toList()),
					(report) -> this.reports++);
		}
		start(this.loops);
		for (int i = 0; i < size.culprits(); i++) {
			// On a busy machine a stall can end before it is sampled.
			for (int attempt = 0; attempt < 5 && culprits() <= i; attempt++) {
				culprits.stall(i, this.loops.next());
				this.monitor.settle(PATIENCE);
			}
		}
		profile(size, hotspots);
		endInterval();
	}

	/** Blocks some loops until the profile shows as many hot spots as it should. */
	private void profile(Size size, Hotspots hotspots) throws InterruptedException {
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		this.monitor.override(null, 100, PATIENCE);
		while (!(hotspots.hasUsedEveryStack() && shows(size)) && System.nanoTime() - deadline < 0) {
			for (int round = 0; round < 10; round++) {
				List<Future<?>> calls = Stream.<Future<?>>generate(() -> this.loops.submit(hotspots::block))
					.limit(Math.min(size.loops(), 8))
					.toList();
				for (Future<?> call : calls) {
					call.sync();
				}
			}
			// It refills the budget of stacks.
			this.monitor.settle(PATIENCE);
		}
		this.monitor.clearOverride();
		this.monitor.catchUp(PATIENCE);
	}

	/** Gives each path of generated code a route, that of its outermost class. */
	private static @Nullable String routeOf(String className, String methodName) {
		return className.contains("OrderValidationStep") ? "GET /shelf" + className.replaceAll("\\D", "") : null;
	}

	static void start(EventLoopGroup loops) throws InterruptedException {
		for (EventExecutor loop : loops) {
			loop.submit(() -> {
			}).sync();
		}
	}

	static void stop(EventLoopGroup loops) throws InterruptedException {
		loops.shutdownGracefully(0, 0, TimeUnit.SECONDS).await();
	}

	/** Gives every loop new spans, as it would have between two readings. */
	void work() throws InterruptedException {
		start(this.loops);
	}

	/** Tells whether it shows the size's hot spots and routes, or as many as it can. */
	boolean shows(Size size) {
		Contents contents = contents();
		return contents.table("Hot spots").holds(size.hotspots())
				&& contents.table("Hot spots with series").holds(size.hotspots())
				&& contents.table("Routes with series").holds(size.routes());
	}

	Contents contents() {
		return Contents.of(this.monitor, this.registry.scrape());
	}

	int culprits() {
		return this.monitor.snapshot().culprits().size();
	}

	/** Builds the endpoint's answer, and returns its length. */
	int endpoint() {
		return JsonMapper.shared().writeValueAsBytes(new LoopMonitorEndpoint(this.monitor).report()).length;
	}

	/** Builds a scrape, and returns its length. */
	int scrape() {
		return this.registry.scrape().length();
	}

	/** Reports to every listener on this thread, and returns how many got a report. */
	int endInterval() {
		this.reports = 0;
		this.timer.advance(INTERVAL);
		return this.reports;
	}

	void close() throws InterruptedException {
		this.histogram.close();
		this.monitor.close();
		this.registry.close();
		stop(this.loops);
	}

	/**
	 * Each hot spot comes with 5 routes and 20 stacks. With {@code ownLimits}, no two
	 * listeners share a bucket limit.
	 */
	record Size(int loops, int culprits, int hotspots, int listeners, boolean ownLimits) {

		Size(int loops, int culprits, int hotspots, int listeners) {
			this(loops, culprits, hotspots, listeners, false);
		}

		int routes() {
			return 5 * this.hotspots;
		}

		int stacks() {
			return 20 * this.hotspots;
		}

		Hotspots newHotspots() throws ReflectiveOperationException {
			return new Hotspots(this.hotspots, stacks(), stacks() / routes());
		}

	}

}
