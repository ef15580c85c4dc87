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
 * Races the producers, the consumer and the closing of a hand-off's queue. An outcome
 * that is not listed fails a test.
 */
public final class RingRaces {

	private RingRaces() {
	}

	@JCStressTest
	@Description("Of two producers, exactly one gets the last bytes")
	@Outcome(id = { "true, false, 1", "false, true, 2" }, expect = Expect.ACCEPTABLE,
			desc = "The winner is in the queue")
	@State
	public static class LastRoom {

		private final Ring<Parcel> ring = new Ring<>(4, 15, 0);

		@Actor
		public void first(ZZI_Result result) {
			result.r1 = this.ring.offer(new Parcel(1)) >= 0;
		}

		@Actor
		public void second(ZZI_Result result) {
			result.r2 = this.ring.offer(new Parcel(2)) >= 0;
		}

		@Arbiter
		public void rest(ZZI_Result result) {
			result.r3 = drain(this.ring, 0);
		}

	}

	@JCStressTest
	@Description("A slot is reused without loss, also as the position overflows")
	@Outcome(id = { "true, true, 123", "true, false, 12", "false, true, 13", "false, false, 1" },
			expect = Expect.ACCEPTABLE, desc = "All that was accepted, in order")
	@State
	public static class Reuse {

		private final Ring<Parcel> ring = new Ring<>(1, 100, Long.MAX_VALUE - (15L << 24));

		private int seen;

		@Actor
		public void producer(ZZI_Result result) {
			this.ring.offer(new Parcel(1));
			result.r1 = this.ring.offer(new Parcel(2)) >= 0;
			result.r2 = this.ring.offer(new Parcel(3)) >= 0;
		}

		@Actor
		public void consumer() {
			this.seen = drain(this.ring, drain(this.ring, 0));
		}

		@Arbiter
		public void rest(ZZI_Result result) {
			result.r3 = drain(this.ring, this.seen);
		}

	}

	@JCStressTest
	@Description("A closed ring is finished only if it refused the item")
	@Outcome(id = { "true, false", "false, true" }, expect = Expect.ACCEPTABLE, desc = "One came first")
	@State
	public static class Closing {

		private final Ring<Parcel> ring = new Ring<>(1, 100, 0);

		@Actor
		public void producer(ZZ_Result result) {
			result.r1 = this.ring.offer(new Parcel(1)) >= 0;
		}

		@Actor
		public void closer(ZZ_Result result) {
			this.ring.close();
			result.r2 = this.ring.isFinished();
		}

	}

	/** Appends a digit for each parcel: its number, or 9 if that was not visible. */
	private static int drain(Ring<Parcel> ring, int digits) {
		int seen = digits;
		for (Parcel parcel = ring.peek(); parcel != null; parcel = ring.peek()) {
			seen = 10 * seen + ((parcel.number > 0) ? parcel.number : 9);
			ring.remove(parcel);
		}
		return seen;
	}

	/** Its number is not final, so only the queue can publish it safely. */
	private static final class Parcel implements Handoff.Item {

		int number;

		Parcel(int number) {
			this.number = number;
		}

		@Override
		public long bytes() {
			return 10;
		}

	}

}
