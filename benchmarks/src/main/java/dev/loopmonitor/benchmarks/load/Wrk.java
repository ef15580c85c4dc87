package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

import dev.loopmonitor.benchmarks.harness.Http;

/**
 * A {@code wrk} process that loads one route on loopback. It is paused and resumed with
 * signals, so that it keeps its connections.
 */
final class Wrk {

	/**
	 * Timeouts are left out: a pause makes them, and they only affect wrk's latencies.
	 */
	private static final Pattern SOCKET_ERRORS = Pattern.compile("(connect|read|write) [1-9]");

	private final Process process;

	private final Signals signals;

	/** Connects, and pauses. */
	Wrk(int port, String path, Signals signals) throws IOException, InterruptedException {
		this.signals = signals;
		this.process = new ProcessBuilder("wrk", "--threads", "1", "--connections", "16", "--duration", "24h",
				"--timeout", "1s", Http.url(port, path))
			.redirectErrorStream(true)
			.start();
		load(200);
	}

	void load(int millis) throws IOException, InterruptedException {
		resume();
		Thread.sleep(millis);
		pause();
	}

	void resume() throws IOException {
		this.signals.send(pid(), "CONT");
	}

	void pause() throws IOException {
		this.signals.send(pid(), "STOP");
	}

	long pid() {
		return this.process.pid();
	}

	/** Ends the load, and throws if a request failed. */
	void finish() throws IOException, InterruptedException {
		resume();
		// wrk ends only if the signal interrupts its main thread's sleep, which one that
		// closely follows a resumption may miss.
		int attempts = 0;
		do {
			if (++attempts > 10) {
				throw new IOException("wrk did not end.");
			}
			this.signals.send(pid(), "INT");
		}
		while (!this.process.waitFor(2, TimeUnit.SECONDS));
		String report = new String(this.process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		if (!report.contains("requests in") || report.contains("Non-2xx") || SOCKET_ERRORS.matcher(report).find()) {
			throw new IOException("Requests failed:\n" + report);
		}
	}

}
