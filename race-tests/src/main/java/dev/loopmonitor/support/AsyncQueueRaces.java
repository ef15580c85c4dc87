package dev.loopmonitor.support;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZIJ_Result;

/**
 * Races calls of a queue, with its real consumer thread. An outcome that is not listed
 * fails a test.
 */
public final class AsyncQueueRaces {

	private static final Duration PATIENCE = Duration.ofSeconds(20);

	private AsyncQueueRaces() {
	}

	@JCStressTest
	@Description("Items offered while the consumer starts and first falls asleep are delivered unprompted")
	@Outcome(id = "true, 2, 0", expect = Expect.ACCEPTABLE, desc = "Delivered")
	@State
	public static class Starting {

		private final Fixture fixture = new Fixture();

		@Actor
		public void first() {
			this.fixture.queue.start();
			this.fixture.queue.offer(() -> 1);
		}

		@Actor
		public void second() {
			this.fixture.queue.offer(() -> 1);
		}

		@Arbiter
		public void close(ZIJ_Result result) {
			// Closing wakes the consumer, and so would hide a lost wake-up.
			boolean unprompted = this.fixture.awaitTwo();
			result.r1 = this.fixture.queue.close(PATIENCE) && unprompted;
			result.r2 = this.fixture.delivered;
			result.r3 = this.fixture.queue.dropped() + this.fixture.queue.failures();
		}

	}

	@JCStressTest
	@Description("An item offered during close is delivered before it returns, or counts as dropped")
	@Outcome(id = "true, 1, 0", expect = Expect.ACCEPTABLE, desc = "Delivered")
	@Outcome(id = "true, 0, 1", expect = Expect.ACCEPTABLE, desc = "Dropped")
	@State
	public static class Closing {

		private final Fixture fixture = new Fixture();

		@Actor
		public void producer(ZIJ_Result result) {
			this.fixture.queue.offer(() -> 1);
			result.r3 = this.fixture.queue.dropped();
		}

		@Actor
		public void closer(ZIJ_Result result) {
			result.r1 = this.fixture.queue.close(PATIENCE);
			result.r2 = this.fixture.delivered;
		}

	}

	private static final class Fixture {

		int delivered;

		private final CountDownLatch two = new CountDownLatch(2);

		final AsyncQueue<AsyncQueue.Item> queue = new AsyncQueue<>("consumer", 4, 100, (item) -> {
			this.delivered++;
			this.two.countDown();
		});

		boolean awaitTwo() {
			try {
				return this.two.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
				return false;
			}
		}

	}

}
