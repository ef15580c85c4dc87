package dev.loopmonitor.loop.internal.recording;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/**
 * Races the writer of a ring of pairs against its reader. An outcome that is not listed
 * fails a test.
 */
public final class SpanQueueRaces {

	private SpanQueueRaces() {
	}

	@JCStressTest
	@Description("Pairs arrive whole and in order, or count as dropped")
	@Outcome(id = "123, 0", expect = Expect.ACCEPTABLE, desc = "The reader made room")
	@Outcome(id = "12, 1", expect = Expect.ACCEPTABLE, desc = "The ring was full")
	@State
	public static class Wrap {

		private final SpanQueue ring = new SpanQueue(2);

		/** A digit for each pair: its number, or 9 if it was torn. */
		private long seen;

		@Actor
		public void writer() {
			for (int i = 1; i <= 3; i++) {
				this.ring.add(i, -i);
			}
		}

		@Actor
		public void reader() {
			this.ring
				.drain((first, second) -> this.seen = 10 * this.seen + ((first == -second && first > 0) ? first : 9));
		}

		@Arbiter
		public void rest(JJ_Result result) {
			reader();
			result.r1 = this.seen;
			result.r2 = this.ring.dropped();
		}

	}

}
