package dev.loopmonitor.loop.internal.dispatch;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IZI_Result;
import org.openjdk.jcstress.infra.results.IZ_Result;

/**
 * Races posting to a listener's queue against emptying it. An outcome that is not listed
 * fails a test.
 */
public final class ListenerQueueRaces {

	private ListenerQueueRaces() {
	}

	@JCStressTest
	@Description("An event posted as the queue runs empty is not left behind")
	@Outcome(id = "12, true, 0", expect = Expect.ACCEPTABLE, desc = "The same task took it")
	@Outcome(id = "12, true, 1", expect = Expect.ACCEPTABLE, desc = "It got a task of its own")
	@State
	public static class LatePost {

		private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

		private int seen;

		private final ListenerQueue<Integer> queue = new ListenerQueue<>((event) -> this.seen = 10 * this.seen + event,
				this.tasks::add, (ex) -> this.seen = -1);

		public LatePost() {
			this.queue.post(1);
		}

		@Actor
		public void worker() {
			this.tasks.remove().run();
		}

		@Actor
		public void watchdog() {
			this.queue.post(2);
		}

		@Arbiter
		public void rest(IZI_Result result) {
			result.r3 = this.tasks.size();
			this.tasks.forEach(Runnable::run);
			result.r1 = this.seen;
			result.r2 = this.queue.isIdle();
		}

	}

	@JCStressTest
	@Description("A listener is called by one thread at a time, and sees its own writes")
	@Outcome(id = { "12, true", "21, true" }, expect = Expect.ACCEPTABLE, desc = "One after the other")
	@State
	public static class OneAtATime {

		private int seen;

		private final ListenerQueue<Integer> queue = new ListenerQueue<>((event) -> this.seen = 10 * this.seen + event,
				Runnable::run, (ex) -> this.seen = -1);

		@Actor
		public void first() {
			this.queue.post(1);
		}

		@Actor
		public void second() {
			this.queue.post(2);
		}

		@Arbiter
		public void rest(IZ_Result result) {
			result.r1 = this.seen;
			result.r2 = this.queue.isIdle();
		}

	}

}
