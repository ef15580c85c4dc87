package dev.loopmonitor.support;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZI_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * Races the producers, the consumer and the closing of a bounded queue. An outcome that
 * is not listed fails a test.
 */
public final class BoundedQueueRaces {

	private BoundedQueueRaces() {
	}

	@JCStressTest
	@Description("Of two producers, exactly one gets the last bytes")
	@Outcome(id = { "true, false, 1", "false, true, 2" }, expect = Expect.ACCEPTABLE,
			desc = "The winner is in the queue")
	@State
	public static class LastRoom {

		private final BoundedQueue<SizedItem> queue = new BoundedQueue<>(4, 15);

		@Actor
		public void first(ZZI_Result result) {
			result.r1 = this.queue.offer(new SizedItem(1));
		}

		@Actor
		public void second(ZZI_Result result) {
			result.r2 = this.queue.offer(new SizedItem(2));
		}

		@Arbiter
		public void rest(ZZI_Result result) {
			result.r3 = drain(this.queue, 0);
		}

	}

	@JCStressTest
	@Description("Room that is freed is used again without loss")
	@Outcome(id = { "true, true, 123", "true, false, 12", "false, true, 13", "false, false, 1" },
			expect = Expect.ACCEPTABLE, desc = "All that was accepted, in order")
	@State
	public static class Reuse {

		private final BoundedQueue<SizedItem> queue = new BoundedQueue<>(1, 100);

		private int seen;

		@Actor
		public void producer(ZZI_Result result) {
			this.queue.offer(new SizedItem(1));
			result.r1 = this.queue.offer(new SizedItem(2));
			result.r2 = this.queue.offer(new SizedItem(3));
		}

		@Actor
		public void consumer() {
			this.seen = drain(this.queue, drain(this.queue, 0));
		}

		@Arbiter
		public void rest(ZZI_Result result) {
			result.r3 = drain(this.queue, this.seen);
		}

	}

	@JCStressTest
	@Description("Two producers cross into a new chunk while the consumer leaves the old one")
	@Outcome(id = { "true, true, 12", "true, true, 21" }, expect = Expect.ACCEPTABLE, desc = "Both are in the queue")
	@State
	public static class NewChunk {

		private final BoundedQueue<SizedItem> queue = new BoundedQueue<>(2, 100);

		private int seen;

		public NewChunk() {
			SizedItem earlier = new SizedItem(3);
			for (int i = 0; i < BoundedQueue.CHUNK_SLOTS; i++) {
				this.queue.offer(earlier);
				this.queue.remove(earlier);
			}
		}

		@Actor
		public void producer(ZZI_Result result) {
			result.r1 = this.queue.offer(new SizedItem(1));
		}

		@Actor
		public void producerAndConsumer(ZZI_Result result) {
			int before = drain(this.queue, 0);
			result.r2 = this.queue.offer(new SizedItem(2));
			this.seen = drain(this.queue, before);
		}

		@Arbiter
		public void rest(ZZI_Result result) {
			result.r3 = drain(this.queue, this.seen);
		}

	}

	@JCStressTest
	@Description("A closed queue is finished only if it refused the item")
	@Outcome(id = { "true, false", "false, true" }, expect = Expect.ACCEPTABLE, desc = "One came first")
	@State
	public static class Closing {

		private final BoundedQueue<SizedItem> queue = new BoundedQueue<>(1, 100);

		@Actor
		public void producer(ZZ_Result result) {
			result.r1 = this.queue.offer(new SizedItem(1));
		}

		@Actor
		public void closer(ZZ_Result result) {
			this.queue.close();
			result.r2 = this.queue.isFinished();
		}

	}

	/** Appends a digit for each item: its number, or 9 if that was not visible. */
	private static int drain(BoundedQueue<SizedItem> queue, int digits) {
		int seen = digits;
		for (SizedItem item = queue.peek(); item != null; item = queue.peek()) {
			seen = 10 * seen + ((item.number > 0) ? item.number : 9);
			queue.remove(item);
		}
		return seen;
	}

	/** Its number is not final, so only the queue can publish it safely. */
	private static final class SizedItem implements AsyncQueue.Item {

		int number;

		SizedItem(int number) {
			this.number = number;
		}

		@Override
		public long bytes() {
			return 10;
		}

	}

}
