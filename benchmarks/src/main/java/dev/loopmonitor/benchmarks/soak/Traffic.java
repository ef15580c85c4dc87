package dev.loopmonitor.benchmarks.soak;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.service.planted.Case;

/** The soak's requests, stalls and scrapes, each at a steady pace. */
final class Traffic {

	static final List<Case> STALLS = List.of(Case.SLEEP, Case.MONITOR, Case.SOCKET, Case.REGEX, Case.FUTURE, Case.LOCK,
			Case.FLOOD);

	private static final int STALL_MILLIS = 120;

	private static final int CLIENTS = 4;

	private static final int REQUESTS_PER_CONNECTION = 25;

	final AtomicLong sent = new AtomicLong();

	final AtomicLong failed = new AtomicLong();

	final Map<Case, Long> planted = new ConcurrentHashMap<>();

	final Scrapes scrapes = new Scrapes();

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private volatile boolean stopping;

	void start(int port, int requestsPerSecond) {
		for (int i = 0; i < CLIENTS; i++) {
			repeat((double) requestsPerSecond / CLIENTS, (turn) -> Http.post(port,
					(turn % 4 == 0) ? "/quote?upstream=" + port : "/trivial", turn % REQUESTS_PER_CONNECTION != 0));
		}
		repeat(1, (turn) -> {
			Case stall = STALLS.get(turn % STALLS.size());
			Http.post(port, stall.path(STALL_MILLIS), false);
			this.planted.merge(stall, 1L, Long::sum);
		});
		repeat(0.5, (turn) -> this.scrapes.add(Http.get(port, "/actuator/prometheus")));
		repeat(0.5, (turn) -> Http.get(port, "/actuator/loopmonitor"));
	}

	private void repeat(double perSecond, Request request) {
		this.threads.execute(() -> {
			long start = System.nanoTime();
			for (int turn = 0; !this.stopping; turn++) {
				this.sent.incrementAndGet();
				try {
					request.send(turn);
				}
				catch (IOException | RuntimeException ex) {
					if (this.failed.incrementAndGet() <= 10) {
						System.err.println("A request failed: " + ex);
					}
				}
				LockSupport.parkNanos(start + (long) ((turn + 1) * 1e9 / perSecond) - System.nanoTime());
			}
		});
	}

	/** Returns false if a request is still unanswered after two minutes. */
	boolean stop() throws InterruptedException {
		this.stopping = true;
		this.threads.shutdown();
		return this.threads.awaitTermination(2, TimeUnit.MINUTES);
	}

	private interface Request {

		void send(int turn) throws IOException;

	}

}
