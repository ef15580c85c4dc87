package dev.loopmonitor.loop.internal.recording;

import java.util.List;
import java.util.stream.LongStream;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;
import org.openjdk.jcstress.infra.results.J_Result;

/**
 * Races a loop that writes a table against a reader. An outcome that is not listed fails
 * a test.
 */
public final class SingleWriterBucketsRaces {

	private SingleWriterBucketsRaces() {
	}

	@JCStressTest
	@Description("A count and its sum always match")
	@Outcome(id = { "0, 0", "1, 3", "2, 7", "3, 12" }, expect = Expect.ACCEPTABLE, desc = "A whole number of spans")
	@State
	public static class Pair {

		private static final GroupHistogram TALLY = new GroupHistogram(new RecorderGroup("", () -> 0), new long[0], 0);

		private static final BucketLayout LAYOUT = new BucketLayout(0, List.of());

		private final SingleWriterBuckets table = new SingleWriterBuckets(new Ledger(LAYOUT));

		@Actor
		public void loop() {
			this.table.add(3);
			this.table.add(4);
			this.table.add(5);
		}

		@Actor
		public void reader(JJ_Result result) {
			BucketTotals totals = new BucketTotals(1);
			this.table.post();
			this.table.ledger().addTo(TALLY, totals);
			result.r1 = totals.count(0);
			result.r2 = Math.round(totals.seconds(0) * 1e9);
		}

	}

	@JCStressTest
	@Description("A wide table loses no span when the loop overwrites the trail that is being read")
	@Outcome(id = "100", expect = Expect.ACCEPTABLE, desc = "Every span, once")
	@State
	public static class Trail {

		private static final GroupHistogram TALLY = new GroupHistogram(new RecorderGroup("", () -> 0),
				LongStream.rangeClosed(1, 100).toArray(), 0);

		private static final BucketLayout LAYOUT = new BucketLayout(0, List.of(TALLY));

		private final SingleWriterBuckets table = new SingleWriterBuckets(new Ledger(LAYOUT));

		/** The trail has 64 steps, and each span is in a cell of its own. */
		public Trail() {
			add(0, 60);
		}

		private void add(int from, int to) {
			for (int nanos = from; nanos < to; nanos++) {
				this.table.add(nanos);
			}
		}

		@Actor
		public void loop() {
			add(60, 100);
		}

		@Actor
		public void reader() {
			this.table.post();
		}

		@Arbiter
		public void count(J_Result result) {
			BucketTotals totals = new BucketTotals(101);
			this.table.post();
			this.table.ledger().addTo(TALLY, totals);
			result.r1 = totals.stacked().count(100);
		}

	}

}
