package dev.loopmonitor.loop.internal.watchdog;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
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

	private final Schedule schedule;

	private final Diagnostics evidence;

	private final Sampler sampler;

	private final TraceReader reader;

	private final SelfHealth health;

	private final Collection<LoopTracker> loops;

	Inspector(Schedule schedule, Diagnostics evidence, Sampler sampler, TraceReader reader, SelfHealth health,
			Collection<LoopTracker> loops) {
		this.schedule = schedule;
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
	void look(LoopTracker loop, StallCandidate candidate, Thread thread, CpuReading now, JvmPauses round) {
		long age = now.at() - candidate.start;
		candidate.nextLookAt = now.at() + this.schedule.lookAfter(age);
		// Most spans that are seen once are never seen again, so a first look is cheap.
		ThreadStatus status = candidate.account.hasLooked() ? this.evidence.status(thread) : ThreadStatus.UNKNOWN;
		if (!loop.isIn(candidate)) {
			return;
		}
		if (status.offCpu() == Cause.LOCK) {
			status = candidate.lock.look(this.evidence, thread, status, now.at());
		}
		Cause kind = candidate.account.look(now, status, round.loadedClasses());
		candidate.look(now, this.sampler.isHeldUp());
		if (age >= candidate.nextSampleAge && kind.blamesCode()) {
			sample(loop, candidate, thread, kind, now.at());
		}
	}

	/** Tells of a closed stall that has no frame because its stacks were held up. */
	void closed(StallCandidate candidate, Stall stall, CpuReading after) {
		if (stall.cause().blamesCode() && stall.frame() == null
				&& candidate.isMostlyUnsampled(stall.duration().toNanos(), after)) {
			this.health.dropped(Drop.SAMPLES, 1);
			this.sampler.advise(stall.loop());
		}
	}

	private void sample(LoopTracker loop, StallCandidate candidate, Thread thread, Cause kind, long now) {
		SampleBudget.Need need = (now - loop.sampledAt > NEW_LOOP_NANOS) ? SampleBudget.Need.NEW_LOOP
				: (candidate.samplesTaken() < 2) ? SampleBudget.Need.NEW_STALL : SampleBudget.Need.REPEAT;
		long age = now - candidate.start;
		long spanStart = loop.spanStart();
		long weight = candidate.weightAt(age, kind);
		boolean asked = this.sampler.sample(thread, computing(thread, kind == Cause.CPU), need,
				() -> loop.isIn(candidate), (stack) -> {
					Trace trace = this.reader.read(stack);
					candidate.add(trace, kind, spanStart, weight);
					if (kind == Cause.LOCK) {
						sampleOwner(loop, candidate, thread, trace, need);
					}
				});
		if (asked) {
			candidate.asked(age, kind, weight);
			loop.sampledAt = now;
			boolean histogram = candidate.isManyTasks(kind) && candidate.samplesTaken() < TALLY_SAMPLES;
			candidate.nextSampleAge = histogram ? age : this.schedule.sampleAfter(age);
		}
		else if (!candidate.skipped) {
			this.health.dropped(Drop.SAMPLES, 1);
		}
		candidate.skipped = !asked;
	}

	/** Returns the threads that could keep a sample of this one waiting. */
	private Set<Thread> computing(Thread sampled, boolean isComputing) {
		Set<Thread> threads = new HashSet<>();
		for (LoopTracker loop : this.loops) {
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

	private void sampleOwner(LoopTracker loop, StallCandidate candidate, Thread waiter, Trace waiterTrace,
			SampleBudget.Need need) {
		Thread owner = candidate.lock.thread();
		if (owner == null) {
			return;
		}
		if (!waiterTrace.sites().isEmpty()) {
			for (LoopTracker other : this.loops) {
				other.noteWaiter(owner, waiterTrace.sites().get(0));
			}
		}
		Set<Thread> computing = computing(owner, owner.getState() == Thread.State.RUNNABLE);
		boolean asked = this.sampler.sample(owner, computing, need, () -> loop.isIn(candidate), (stack) -> {
			if (this.evidence.status(waiter).ownerId() == Threads.id(owner)) {
				Trace trace = this.reader.read(stack);
				candidate.lock.sampled(owner, trace.stack());
				if (trace.classLoading()) {
					candidate.waitedForClassLoading(waiterTrace);
				}
			}
		});
		if (!asked) {
			this.health.dropped(Drop.SAMPLES, 1);
		}
	}

}
