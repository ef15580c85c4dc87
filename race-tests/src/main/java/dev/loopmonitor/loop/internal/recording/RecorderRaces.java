package dev.loopmonitor.loop.internal.recording;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJ_Result;
import org.openjdk.jcstress.infra.results.JJ_Result;
import org.openjdk.jcstress.infra.results.J_Result;

/**
 * Races a loop's recorder against those who read it or change it. An outcome that is not
 * listed fails a test.
 */
public final class RecorderRaces {

	private RecorderRaces() {
	}

	@JCStressTest
	@Description("No span is lost or counted twice when a listener brings new limits")
	@Outcome(id = "[012], 2, [012]", expect = Expect.ACCEPTABLE,
			desc = "The first tally has both, and the new one no more")
	@State
	public static class NewLimits {

		private final Loop loop = new Loop();

		@SuppressWarnings("NullAway.Init")
		private GroupHistogram later;

		@Actor
		public void loop() {
			this.loop.runTwoSpans();
		}

		@Actor
		public void listener(JJJ_Result result) {
			this.later = this.loop.group.open(new long[] { 1000 });
			result.r1 = this.loop.histogram.read().count(0);
		}

		@Arbiter
		public void totals(JJJ_Result result) {
			result.r2 = this.loop.histogram.read().count(0);
			long seen = this.later.read().count(0);
			// Had the loop missed the notice, the new tally would never see another span.
			this.loop.runTwoSpans();
			result.r3 = (this.later.read().count(0) == seen + 2) ? seen : -1;
		}

	}

	@JCStressTest
	@Description("Totals neither fall nor lose a span when a loop ends")
	@Outcome(id = { "0, [012], 2", "1, [12], 2", "2, 2, 2" }, expect = Expect.ACCEPTABLE, desc = "Rising to two")
	@State
	public static class Retirement {

		private final Loop loop = new Loop();

		@Actor
		public void loop() {
			this.loop.runTwoSpans();
			this.loop.recorder.retire();
		}

		@Actor
		public void reader(JJJ_Result result) {
			result.r1 = this.loop.histogram.read().count(0);
			result.r2 = this.loop.histogram.read().count(0);
		}

		@Arbiter
		public void total(JJJ_Result result) {
			result.r3 = this.loop.histogram.read().count(0);
		}

	}

	@JCStressTest
	@Description("Busy time is never torn")
	@Outcome(id = { "0", "10", "30" }, expect = Expect.ACCEPTABLE, desc = "The time up to a reading of the clock")
	@State
	public static class BusyTime {

		private final Loop loop = new Loop();

		@Actor
		public void loop() {
			this.loop.runTwoSpans();
		}

		@Actor
		public void reader(J_Result result) {
			result.r1 = this.loop.recorder.busyNanos();
		}

	}

	@JCStressTest
	@Description("A stall is open or in the queue, never in neither")
	@Outcome(id = "1, .*", expect = Expect.ACCEPTABLE, desc = "Still open")
	@Outcome(id = "0, 100", expect = Expect.ACCEPTABLE, desc = "Ended, and handed over")
	@State
	public static class StallEnd {

		private final Loop loop = new Loop();

		private final StallQueue queue = this.loop.recorder.queueStalls(50);

		public StallEnd() {
			this.loop.recorder.next();
			this.loop.now = 100;
		}

		@Actor
		public void loop() {
			this.loop.recorder.idle();
		}

		@Actor
		public void watchdog(JJ_Result result) {
			result.r1 = (this.loop.recorder.spanStart() != SpanRecorder.IDLE) ? 1 : 0;
			this.queue.drain((start, length) -> result.r2 += length, (start, length) -> result.r2 = -1);
		}

	}

	private static final class Loop {

		volatile long now;

		final RecorderGroup group = new RecorderGroup("group", () -> this.now);

		final GroupHistogram histogram = this.group.open(new long[0]);

		final SpanRecorder recorder = this.group.newWriter("loop", "nio");

		void runTwoSpans() {
			this.now = 100;
			this.recorder.next();
			this.now = 110;
			this.recorder.next();
			this.now = 130;
			this.recorder.idle();
		}

	}

}
