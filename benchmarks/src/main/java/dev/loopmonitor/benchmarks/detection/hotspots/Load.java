package dev.loopmonitor.benchmarks.detection.hotspots;

import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.Linux;

/** Requests to one path. A failed request is an exception. */
sealed interface Load {

	String path();

	void run(int port, int seconds) throws IOException, InterruptedException;

	/**
	 * One request at a time, so that the calls take a share of one loop's time. The path
	 * answers with the length of its call.
	 */
	record Paced(String path, double share) implements Load {

		@Override
		public void run(int port, int seconds) throws IOException {
			long due = System.nanoTime();
			long end = due + TimeUnit.SECONDS.toNanos(seconds);
			while (System.nanoTime() - end < 0) {
				long nanos = Long.parseLong(Http.get(port, this.path));
				// Even gaps would beat against a profiler's fixed tick.
				due += Math.round(nanos / this.share * ThreadLocalRandom.current().nextDouble(0.5, 1.5));
				LockSupport.parkNanos(due - System.nanoTime());
			}
		}

	}

	/** As many requests as {@code wrk} gets through. */
	record Saturating(String path, int connections) implements Load {

		@Override
		public void run(int port, int seconds) throws IOException, InterruptedException {
			String report = Linux.run("wrk", "--threads=1", "--connections=" + this.connections,
					"--duration=" + seconds, "--timeout=60", Http.url(port, this.path));
			if (report.contains("Non-2xx") || report.contains("Socket errors")) {
				throw new IOException("Requests failed:\n" + report);
			}
		}

	}

}
