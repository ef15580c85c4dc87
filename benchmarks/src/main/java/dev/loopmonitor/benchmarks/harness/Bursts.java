package dev.loopmonitor.benchmarks.harness;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

import com.sun.management.ThreadMXBean;

/**
 * Measures asynchronous clients in one JVM, which a {@link BurstRounds} has started. They
 * take turns, because the machine's speed changes from second to second. Calls come in
 * bursts that fit the queue, and each burst is counted on arrival before the next begins,
 * so dropping cannot pass for speed.
 */
public final class Bursts {

	/** How many calls {@link Client#callBatch} makes. */
	public static final int BATCH = 64;

	static final String QUESTION = "costs";

	static final String SECONDS = "bursts.seconds";

	private static final int BURSTS_IN_A_TURN = 4;

	private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

	private final Map<String, Tally> tallies = new LinkedHashMap<>();

	private final int burst;

	public Bursts(int burst) {
		this.burst = burst;
	}

	/** Adds a client. The threads that start while it is opened count as its own. */
	public void add(String name, Callable<Client> opener) throws Exception {
		Set<Long> before = Arrays.stream(THREADS.getAllThreadIds()).boxed().collect(Collectors.toSet());
		Client client = opener.call();
		this.tallies.put(name, new Tally(client,
				Arrays.stream(THREADS.getAllThreadIds()).filter((id) -> !before.contains(id)).toArray()));
	}

	/** Measures when the parent asks, and halts the JVM when the parent ends. */
	public void serve() {
		Console.serve(0, Map.of(QUESTION, this::measure));
	}

	private Cost[] measure() throws IOException {
		long nanos = TimeUnit.SECONDS.toNanos(Long.getLong(SECONDS));
		takeTurns(nanos / 2);
		// Queues are in the old generation in a process that has run for a while, where
		// storing a reference costs more.
		System.gc();
		takeTurns(nanos / 10);
		takeTurns(nanos * 4 / 10);
		return this.tallies.entrySet().stream().map((each) -> each.getValue().cost(each.getKey())).toArray(Cost[]::new);
	}

	private void takeTurns(long nanos) throws IOException {
		this.tallies.replaceAll((name, earlier) -> new Tally(earlier.client, earlier.threads));
		for (long start = System.nanoTime(); System.nanoTime() - start < nanos;) {
			for (Tally tally : this.tallies.values()) {
				for (int i = 0; i < BURSTS_IN_A_TURN; i++) {
					tally.burst(this.burst);
				}
			}
		}
	}

	/** One way to send or log. */
	public interface Client {

		/**
		 * Makes {@link #BATCH} calls, in a loop of its own that the JIT can inline into.
		 */
		void callBatch();

		/**
		 * Waits until the calls since the last wait have had their effect, or are lost.
		 */
		void await(int calls) throws IOException;

		/** Returns how many of those calls arrived. Its time is not counted. */
		long takeArrivals() throws IOException;

	}

	/**
	 * The means for one call.
	 *
	 * @param callerNanos the calling thread's CPU time
	 * @param totalNanos the CPU time of the caller and of the client's own threads
	 * @param callerBytes what the calling thread allocated
	 * @param perSecond arrivals a second, from a burst's first call to its last arrival
	 * @param lost by how many the arrivals differ from the calls
	 */
	public record Cost(String name, double callerNanos, double totalNanos, double callerBytes, double perSecond,
			long lost) {
	}

	private static final class Tally {

		private final Client client;

		private final long[] threads;

		private final long threadNanosAtStart;

		private long calls;

		private long arrivals;

		private long callerNanos;

		private long callerBytes;

		private long elapsedNanos;

		Tally(Client client, long[] threads) {
			this.client = client;
			this.threads = threads;
			this.threadNanosAtStart = threadNanos();
		}

		private long threadNanos() {
			return Arrays.stream(THREADS.getThreadCpuTime(this.threads)).filter((nanos) -> nanos > 0).sum();
		}

		void burst(int size) throws IOException {
			long bytes = THREADS.getCurrentThreadAllocatedBytes();
			long start = System.nanoTime();
			long cpu = THREADS.getCurrentThreadCpuTime();
			for (int i = 0; i < size / BATCH; i++) {
				this.client.callBatch();
			}
			this.callerNanos += THREADS.getCurrentThreadCpuTime() - cpu;
			this.callerBytes += THREADS.getCurrentThreadAllocatedBytes() - bytes;
			this.client.await(size);
			this.elapsedNanos += System.nanoTime() - start;
			this.calls += size;
			this.arrivals += this.client.takeArrivals();
		}

		Cost cost(String name) {
			double count = (double) this.calls;
			return new Cost(name, this.callerNanos / count,
					(this.callerNanos + threadNanos() - this.threadNanosAtStart) / count, this.callerBytes / count,
					this.arrivals * 1e9 / this.elapsedNanos, Math.abs(this.calls - this.arrivals));
		}

	}

}
