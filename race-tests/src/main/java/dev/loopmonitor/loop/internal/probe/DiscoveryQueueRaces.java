package dev.loopmonitor.loop.internal.probe;

import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.Executor;

import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * Races loops that offer a group against each other and against the watchdog. An outcome
 * that is not listed fails a test.
 */
public final class DiscoveryQueueRaces {

	private static final MonitorLog LOG = new MonitorLog(Runnable::run);

	private static final GroupRegistry GROUPS = new GroupRegistry(() -> 0, 1, LOG.health());

	private DiscoveryQueueRaces() {
	}

	private static void drain(DiscoveryQueue discoveries) {
		discoveries.drainTo(new Probes(GROUPS, LOG));
	}

	@JCStressTest
	@Description("A group offered as the queue is emptied is not left behind")
	@Outcome(id = "1, 1, 1", expect = Expect.ACCEPTABLE, desc = "The same round took it")
	@Outcome(id = "1, 0, 1", expect = Expect.ACCEPTABLE, desc = "The next round took it")
	@State
	public static class LateOffer {

		private final DiscoveryQueue discoveries = new DiscoveryQueue();

		private final Group early = new Group();

		private final Group late = new Group();

		public LateOffer() {
			this.discoveries.offer(this.early);
		}

		@Actor
		public void watchdog() {
			drain(this.discoveries);
		}

		@Actor
		public void loop() {
			this.discoveries.offer(this.late);
		}

		@Arbiter
		public void nextRound(III_Result result) {
			result.r2 = this.late.watched;
			drain(this.discoveries);
			result.r1 = this.early.watched;
			result.r3 = this.late.watched;
		}

	}

	@JCStressTest
	@Description("Two groups that are offered at once are each watched once")
	@Outcome(id = "1, 1", expect = Expect.ACCEPTABLE, desc = "Each got a slot")
	@State
	public static class TwoOffers {

		private final DiscoveryQueue discoveries = new DiscoveryQueue();

		private final Group first = new Group();

		private final Group second = new Group();

		@Actor
		public void firstLoop() {
			this.discoveries.offer(this.first);
		}

		@Actor
		public void secondLoop() {
			this.discoveries.offer(this.second);
		}

		@Arbiter
		public void watchdog(II_Result result) {
			drain(this.discoveries);
			result.r1 = this.first.watched;
			result.r2 = this.second.watched;
		}

	}

	/** Counts how often it is asked for its loops. */
	private static final class Group implements Iterable<Executor> {

		int watched;

		@Override
		public Iterator<Executor> iterator() {
			this.watched++;
			return Collections.emptyIterator();
		}

	}

}
