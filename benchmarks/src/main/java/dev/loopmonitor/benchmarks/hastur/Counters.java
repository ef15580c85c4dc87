package dev.loopmonitor.benchmarks.hastur;

import java.io.IOException;
import java.util.function.IntFunction;

import com.timgroup.statsd.NonBlockingStatsDClient;
import com.timgroup.statsd.NonBlockingStatsDClientBuilder;
import dev.loopmonitor.benchmarks.harness.Bursts;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.hastur.HasturScope;

/**
 * One round of {@link CounterReport}: counts through Hastur and through Datadog's client,
 * to real sockets.
 */
final class Counters {

	static final String HASTUR = "Hastur: ";

	static final String DATADOG = "Datadog: ";

	static final String PLAIN = "No label";

	static final String PREPARED = "2 prepared labels";

	static final String INLINE = "1 label given at the call";

	static final String BARE = "Bare send loop";

	static final String CLOCK = "A clock read alone";

	private static final int BURST = 4096;

	private final Bursts bursts = new Bursts(BURST);

	private Counters() {
	}

	public static void main(String[] args) throws Exception {
		Counters counters = new Counters();
		counters.addPlain();
		counters.addPrepared();
		counters.addInline();
		counters.bursts.add(CLOCK, ClockReads::new);
		counters.bursts.serve();
	}

	private void addPlain() throws Exception {
		add(BARE, (port) -> new BareSender(port)::sendBatch);
		add(HASTUR + PLAIN, (port) -> {
			Hastur hastur = hastur(port);
			return () -> {
				for (int i = 0; i < Bursts.BATCH; i++) {
					hastur.counter("requests");
				}
			};
		});
		add(DATADOG + PLAIN, (port) -> {
			NonBlockingStatsDClient datadog = datadog(port);
			return () -> {
				for (int i = 0; i < Bursts.BATCH; i++) {
					datadog.incrementCounter("requests");
				}
			};
		});
	}

	private void addPrepared() throws Exception {
		add(HASTUR + PREPARED, (port) -> {
			HasturScope scope = hastur(port).with("status", "200").with("route", "orders");
			return () -> {
				for (int i = 0; i < Bursts.BATCH; i++) {
					scope.counter("requests");
				}
			};
		});
		add(DATADOG + PREPARED, (port) -> {
			NonBlockingStatsDClient datadog = datadog(port);
			String[] tags = { "status:200", "route:orders" };
			return () -> {
				for (int i = 0; i < Bursts.BATCH; i++) {
					datadog.incrementCounter("requests", tags);
				}
			};
		});
	}

	private void addInline() throws Exception {
		add(HASTUR + INLINE, (port) -> {
			Hastur hastur = hastur(port);
			return () -> {
				for (int i = 0; i < Bursts.BATCH; i++) {
					hastur.with("status", "200").counter("requests");
				}
			};
		});
		add(DATADOG + INLINE, (port) -> {
			NonBlockingStatsDClient datadog = datadog(port);
			return () -> {
				for (int i = 0; i < Bursts.BATCH; i++) {
					datadog.incrementCounter("requests", "status:200");
				}
			};
		});
	}

	private static Hastur hastur(int port) {
		return Hastur.builder().port(port).appName("shop").build();
	}

	/** Aggregation happens after the queue, and would leave nothing to count. */
	private static NonBlockingStatsDClient datadog(int port) {
		return new NonBlockingStatsDClientBuilder().hostname("127.0.0.1")
			.port(port)
			.queueSize(16_384)
			.enableAggregation(false)
			.enableTelemetry(false)
			.originDetectionEnabled(false)
			.build();
	}

	private void add(String name, IntFunction<Runnable> batchesTo) throws Exception {
		Receiver receiver = new Receiver();
		this.bursts.add(name, () -> new Client(batchesTo.apply(receiver.port()), receiver));
	}

	/** The part of a call that StatsD, which sends no timestamp, is spared. */
	private static final class ClockReads implements Bursts.Client {

		private long reads;

		@Override
		public void callBatch() {
			for (int i = 0; i < Bursts.BATCH; i++) {
				// Uses the value, so that no compiler leaves the read out.
				this.reads += (System.nanoTime() != Long.MIN_VALUE) ? 1 : 0;
			}
		}

		@Override
		public void await(int calls) {
		}

		@Override
		public long takeArrivals() {
			long taken = this.reads;
			this.reads = 0;
			return taken;
		}

	}

	private static final class Client implements Bursts.Client {

		private final Runnable batch;

		private final Receiver receiver;

		private int received;

		Client(Runnable batch, Receiver receiver) {
			this.batch = batch;
			this.receiver = receiver;
		}

		@Override
		public void callBatch() {
			this.batch.run();
		}

		@Override
		public void await(int calls) throws IOException {
			this.received = this.receiver.receive(calls);
		}

		@Override
		public long takeArrivals() {
			return this.received;
		}

	}

}
