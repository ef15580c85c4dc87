package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.BlockingRoute;
import picocli.CommandLine.Option;

/** Measures the CPU that the monitor adds while it profiles a blocking call of 3 ms. */
public final class ProfilingCost extends Run {

	private static final double LIMIT_PERCENT = 1.5;

	private static final int WINDOW_SECONDS = 5;

	@Option(names = "--share", description = "The call's share of the loop. At 0.3 the profile nears its full rate.")
	double share = 0.3;

	@Option(names = "--settle", description = "Seconds of load before the measurement.")
	int settleSeconds = 45;

	@Option(names = "--windows", description = "Windows of 5 seconds to measure.")
	int windows = 10;

	@Option(names = "--warm-up", description = "Requests that do not block, to get each JVM's code compiled.")
	int warmUpRequests = 3000;

	private volatile boolean stopped;

	public static void main(String[] args) {
		launch(new ProfilingCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		ExecutorService clients = Executors.newCachedThreadPool();
		try (Trio trio = new Trio(1)) {
			List<Future<?>> loads = new ArrayList<>();
			for (ChildJvm service : trio.jvms()) {
				for (int i = 0; i < this.warmUpRequests; i++) {
					Http.get(service.port(), "/trivial");
				}
			}
			for (ChildJvm service : trio.jvms()) {
				int port = service.port();
				loads.add(clients.submit(() -> load(port)));
			}
			for (int window = 0; window <= this.windows; window++) {
				TimeUnit.SECONDS.sleep((window > 0) ? WINDOW_SECONDS : this.settleSeconds);
				trio.read();
			}
			this.stopped = true;
			for (Future<?> load : loads) {
				load.get();
			}
			check(Http.get(trio.monitored().port(), "/actuator/loopmonitor/profile")
				.contains(BlockingRoute.class.getSimpleName()), "the profile does not name the call");
			String title = "Blocked for %.0f%% of a loop".formatted(100 * this.share);
			MarkdownTable table = Trio.table();
			trio.addRow(table, title);
			table.print();
			checkLimit(trio.cost(), trio.control(), LIMIT_PERCENT, title + ": ");
		}
	}

	private boolean load(int port) throws IOException {
		double gap = TimeUnit.MILLISECONDS.toNanos(BlockingRoute.MILLIS) / this.share;
		long start = System.nanoTime();
		for (long request = 1; !this.stopped; request++) {
			Http.get(port, BlockingRoute.PATH);
			// Even gaps would beat against a tick. The jitter does not add up, so every
			// service gets as many requests in a window.
			long due = start + Math.round(gap * (request + ThreadLocalRandom.current().nextDouble()));
			LockSupport.parkNanos(due - System.nanoTime());
		}
		return true;
	}

}
