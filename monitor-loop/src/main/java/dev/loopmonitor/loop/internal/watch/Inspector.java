package dev.loopmonitor.loop.internal.watch;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.blame.Trace;
import dev.loopmonitor.loop.internal.blame.TraceReader;
import dev.loopmonitor.loop.internal.evidence.Evidence;
import dev.loopmonitor.loop.internal.evidence.Posture;
import dev.loopmonitor.loop.internal.evidence.Threads;
import dev.loopmonitor.loop.internal.record.SpanRecorder;
import dev.loopmonitor.loop.internal.tell.Drop;
import dev.loopmonitor.loop.internal.tell.SelfHealth;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;

/** Looks at a loop that may be stalled, and samples it. Confined to the watchdog. */
final class Inspector {

	private static final long NEW_LOOP_NANOS = TimeUnit.SECONDS.toNanos(1);

	/**
	 * Many short tasks need many samples to tell, so they get one at each of the first
	 * looks.
	 */
	private static final int TALLY_SAMPLES = 10;

	private final Pace pace;

	private final Evidence evidence;

	private final Sampler sampler;

	private final TraceReader reader;

	private final SelfHealth health;

	private final Collection<LoopWatch> loops;

	Inspector(Pace pace, Evidence evidence, Sampler sampler, TraceReader reader, SelfHealth health,
			Collection<LoopWatch> loops) {
		this.pace = pace;
		this.evidence = evidence;
		this.sampler = sampler;
		this.reader = reader;
		this.health = health;
		this.loops = loops;
	}

	/** Tells whether a computing thread may be long in reaching a safepoint. */
	boolean isCareful() {
		return this.sampler.isCareful();
	}

	/** Adds a look to an episode, unless the loop has moved on meanwhile. */
	void look(LoopWatch loop, Episode episode, Thread thread, Reading now, Round round) {
		long age = now.at() - episode.start;
		episode.nextLookAt = now.at() + this.pace.lookAfter(age);
		// Most spans that are seen once are never seen again, so a first look is cheap.
		Posture posture = episode.account.hasLooked() ? this.evidence.posture(thread) : Posture.UNKNOWN;
		if (!loop.isIn(episode)) {
			return;
		}
		if (posture.offCpu() == Cause.LOCK) {
			posture = episode.lock.look(this.evidence, thread, posture, now.at());
		}
		Cause kind = episode.account.look(now, posture, round.loadedClasses());
		episode.look(now, this.sampler.isHeldUp());
		if (age >= episode.nextSampleAge && kind.blamesCode()) {
			sample(loop, episode, thread, kind, now.at());
		}
	}

	/** Tells of a closed stall that has no frame because its stacks were held up. */
	void closed(Episode episode, Stall stall, Reading after) {
		if (stall.cause().blamesCode() && stall.frame() == null
				&& episode.isMostlyUnsampled(stall.duration().toNanos(), after)) {
			this.health.dropped(Drop.SAMPLES, 1);
			this.sampler.advise(stall.loop());
		}
	}

	private void sample(LoopWatch loop, Episode episode, Thread thread, Cause kind, long now) {
		SampleBudget.Need need = (now - loop.sampledAt > NEW_LOOP_NANOS) ? SampleBudget.Need.NEW_LOOP
				: (episode.samplesTaken() < 2) ? SampleBudget.Need.NEW_STALL : SampleBudget.Need.REPEAT;
		long age = now - episode.start;
		long spanStart = loop.spanStart();
		long weight = episode.weightAt(age, kind);
		boolean asked = this.sampler.sample(thread, computing(thread, kind == Cause.CPU), need,
				() -> loop.isIn(episode), (stack) -> {
					Trace trace = this.reader.read(stack);
					episode.add(trace, kind, spanStart, weight);
					if (kind == Cause.LOCK) {
						sampleOwner(loop, episode, thread, trace, need);
					}
				});
		if (asked) {
			episode.asked(age, kind, weight);
			loop.sampledAt = now;
			boolean tally = episode.isManyTasks(kind) && episode.samplesTaken() < TALLY_SAMPLES;
			episode.nextSampleAge = tally ? age : this.pace.sampleAfter(age);
		}
		else if (!episode.skipped) {
			this.health.dropped(Drop.SAMPLES, 1);
		}
		episode.skipped = !asked;
	}

	/** Returns the threads that could keep a sample of this one waiting. */
	private Set<Thread> computing(Thread sampled, boolean isComputing) {
		Set<Thread> threads = new HashSet<>();
		for (LoopWatch loop : this.loops) {
			Thread thread = loop.loop.source().thread();
			if (loop.spanStart() != SpanRecorder.IDLE && thread != null && thread != sampled
					&& thread.getState() == Thread.State.RUNNABLE) {
				threads.add(thread);
			}
		}
		if (isComputing) {
			threads.add(sampled);
		}
		return threads;
	}

	private void sampleOwner(LoopWatch loop, Episode episode, Thread waiter, Trace waiterTrace,
			SampleBudget.Need need) {
		Thread owner = episode.lock.thread();
		if (owner == null) {
			return;
		}
		if (!waiterTrace.sites().isEmpty()) {
			for (LoopWatch other : this.loops) {
				other.noteWaiter(owner, waiterTrace.sites().get(0));
			}
		}
		Set<Thread> computing = computing(owner, owner.getState() == Thread.State.RUNNABLE);
		boolean asked = this.sampler.sample(owner, computing, need, () -> loop.isIn(episode), (stack) -> {
			if (this.evidence.posture(waiter).ownerId() == Threads.id(owner)) {
				Trace trace = this.reader.read(stack);
				episode.lock.sampled(owner, trace.stack());
				if (trace.classLoading()) {
					episode.waitedForClassLoading(waiterTrace);
				}
			}
		});
		if (!asked) {
			this.health.dropped(Drop.SAMPLES, 1);
		}
	}

}
