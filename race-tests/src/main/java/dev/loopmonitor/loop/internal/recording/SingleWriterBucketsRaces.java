package dev.loopmonitor.loop.internal.recording;

import java.util.List;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/**
 * Races a loop that writes its buckets against a reader. An outcome that is not listed
 * fails a test.
 */
public final class SingleWriterBucketsRaces {

	private SingleWriterBucketsRaces() {
	}

	@JCStressTest
	@Description("A count and its sum always match")
	@Outcome(id = { "0, 0", "1, 3", "2, 7", "3, 12" }, expect = Expect.ACCEPTABLE, desc = "A whole number of spans")
	@State
	public static class Pair {

		private static final GroupHistogram HISTOGRAM = new GroupHistogram(new RecorderGroup("", () -> 0), new long[0],
				0);

		private static final BucketLayout LAYOUT = new BucketLayout(0, List.of());

		private final SingleWriterBuckets table = new SingleWriterBuckets(LAYOUT);

		@Actor
		public void loop() {
			this.table.add(3);
			this.table.add(4);
			this.table.add(5);
		}

		@Actor
		public void reader(JJ_Result result) {
			BucketTotals totals = new BucketTotals(1);
			this.table.addTo(HISTOGRAM, totals);
			result.r1 = totals.count(0);
			result.r2 = Math.round(totals.seconds(0) * 1e9);
		}

	}

}
