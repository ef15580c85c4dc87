package dev.loopmonitor.benchmarks.soak;

import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

import dev.loopmonitor.benchmarks.harness.Http;
import tools.jackson.databind.json.JsonMapper;

/**
 * The requests that go on beside the plants, each at a steady pace: healthy ones, the
 * short blocking call, scrapes and an open dashboard.
 */
final class Traffic {

	private static final int CLIENTS = 4;

	private static final int REQUESTS_PER_CONNECTION = 25;

	private static final int SHORT_CALLS_PER_SECOND = 10;

	final AtomicLong sent = new AtomicLong();

	final AtomicLong failed = new AtomicLong();

	final Scrapes scrapes = new Scrapes();

	private ExecutorService threads = Executors.newCachedThreadPool();

	private volatile String cursor = "";

	void start(int port, int requestsPerSecond) {
		this.threads = Executors.newCachedThreadPool();
		this.cursor = "";
		for (int i = 0; i < CLIENTS; i++) {
			repeat((double) requestsPerSecond / CLIENTS, (turn) -> Http.post(port,
					(turn % 4 == 0) ? "/quote?upstream=" + port : "/trivial", turn % REQUESTS_PER_CONNECTION != 0));
		}
		repeat(SHORT_CALLS_PER_SECOND, (turn) -> Http.post(port, Plant.SHORT_CALL.path(), true));
		repeat(0.5, (turn) -> scrape(port));
		repeat(0.5, (turn) -> pollDashboard(port));
		repeat(0.1, (turn) -> Http.get(port, "/actuator/loopmonitor"));
		repeat(0.1, (turn) -> Http.get(port, "/actuator/loopmonitor/profile"));
	}

	void scrape(int port) throws IOException {
		this.scrapes.add(Http.get(port, "/actuator/prometheus"));
	}

	private void pollDashboard(int port) throws IOException {
		this.cursor = JsonMapper.shared()
			.readTree(Http.get(port, "/actuator/loopmonitor/dashboard.json?after=" + this.cursor))
			.requiredAt("/history/cursor")
			.asString();
	}

	private void repeat(double perSecond, Request request) {
		ExecutorService owner = this.threads;
		owner.execute(() -> {
			long due = System.nanoTime();
			for (int turn = 0; !owner.isShutdown(); turn++) {
				send(request, turn);
				// It does not make up for lost time, since a burst would be a fault too.
				due = Math.max(due + (long) (1e9 / perSecond), System.nanoTime());
				while (!owner.isShutdown() && due - System.nanoTime() > 0) {
					LockSupport.parkNanos(Math.min(due - System.nanoTime(), TimeUnit.MILLISECONDS.toNanos(200)));
				}
			}
		});
	}

	void send(Request request, int turn) {
		this.sent.incrementAndGet();
		try {
			request.send(turn);
		}
		catch (IOException | RuntimeException ex) {
			if (this.failed.incrementAndGet() <= 10) {
				System.err.println("A request failed: " + ex);
			}
		}
	}

	/** Returns false if a request is still unanswered after two minutes. */
	boolean stop() throws InterruptedException {
		this.threads.shutdown();
		return this.threads.awaitTermination(2, TimeUnit.MINUTES);
	}

	interface Request {

		void send(int turn) throws IOException;

	}

}
