package dev.loopmonitor.loop.internal.watchdog;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a candidate is worth a stack, and has it taken. Confined to the watchdog.
 */
final class StallSampling {

	private static final long NEW_LOOP_NANOS = TimeUnit.SECONDS.toNanos(1);

	/**
	 * Many short tasks need many stacks to tell, so they get one at each of their first
	 * looks.
	 */
	private static final int STACKS_FOR_MANY_TASKS = 10;

	private final Map<WatchedLoop, Long> sampledAt = new WeakHashMap<>();

	private final StackSampler sampler;

	private final TraceReader reader;

	private final Diagnostics diagnostics;

	private final SelfHealth health;

	private final Function<Thread, @Nullable StallCandidate> openSpans;

	StallSampling(StackSampler sampler, TraceReader reader, Diagnostics diagnostics, SelfHealth health,
			Function<Thread, @Nullable StallCandidate> openSpans) {
		this.sampler = sampler;
		this.reader = reader;
		this.diagnostics = diagnostics;
		this.health = health;
		this.openSpans = openSpans;
	}

	/** Adds a stack to a candidate that has just been looked at, if one is due. */
	void sample(StallCandidate candidate) {
		Activity activity = candidate.activity();
		Thread thread = candidate.loop.thread();
		if (activity == null || thread == null) {
			return;
		}
		if (this.sampler.isCareful()) {
			candidate.samples.look(candidate.reading(), candidate.accounting, this.sampler.isHeldUp());
		}
		if (activity.isCausedByCode() && isDue(candidate, activity)) {
			request(candidate, thread, activity);
		}
	}

	private static boolean isDue(StallCandidate candidate, Activity activity) {
		StallSamples samples = candidate.samples;
		// A stretch that is so far one span has nothing of its own to sample.
		if (candidate.age() < candidate.schedule.firstSample() || candidate.length() == 0) {
			return false;
		}
		return (candidate.kind.isManyTasks(activity) && samples.taken() < STACKS_FOR_MANY_TASKS)
				|| samples.weighed(activity) == 0 || samples.unweighed(activity,
						candidate.accounting) >= candidate.schedule.sampleAfter(samples.weighed(activity));
	}

	private void request(StallCandidate candidate, Thread thread, Activity activity) {
		StallSamples samples = candidate.samples;
		long now = candidate.reading().at();
		Long last = this.sampledAt.get(candidate.loop);
		SampleBudget.Need need = (last == null || now - last > NEW_LOOP_NANOS) ? SampleBudget.Need.NEW_LOOP
				: (samples.taken() < 2) ? SampleBudget.Need.NEW_STALL : SampleBudget.Need.REPEAT;
		long spanStart = (candidate.kind == StallKind.FLOOD) ? candidate.start + candidate.length() : candidate.start;
		long weight = Math.max(1, samples.unweighed(activity, candidate.accounting));
		boolean granted = this.sampler.sample(thread, activity.isRunning(), need, candidate::isCurrent, (stack) -> {
			Trace trace = this.reader.read(stack);
			samples.add(new Sample(trace, activity, spanStart, weight));
			if (activity == Activity.LOCK) {
				sampleOwner(candidate, thread, trace, need);
			}
		});
		if (granted) {
			this.sampledAt.put(candidate.loop, now);
		}
		this.health.dropped(Drop.SAMPLES, samples.requested(activity, weight, granted) ? 1 : 0);
	}

	private void sampleOwner(StallCandidate candidate, Thread waiter, Trace waiterTrace, SampleBudget.Need need) {
		Thread owner = candidate.lock.thread();
		if (owner == null) {
			return;
		}
		StallCandidate holder = this.openSpans.apply(owner);
		if (holder != null && !waiterTrace.sites().isEmpty()) {
			holder.samples.holdsLockAt(waiterTrace.sites().get(0));
		}
		boolean granted = this.sampler.sample(owner, owner.getState() == Thread.State.RUNNABLE, need,
				candidate::isCurrent, (stack) -> {
					if (this.diagnostics.status(waiter).ownerId() == Threads.id(owner)) {
						Trace trace = this.reader.read(stack);
						candidate.lock.sampled(owner, trace.stack());
						if (trace.classLoading()) {
							candidate.samples.waitedForClassLoading(waiterTrace);
						}
					}
				});
		this.health.dropped(Drop.SAMPLES, granted ? 0 : 1);
	}

	/** Returns a candidate's computing for which no stack could be had. */
	long unsampledNanos(StallCandidate candidate) {
		return this.sampler.isCareful() ? candidate.samples.unsampled(candidate.length(), candidate.reading()) : 0;
	}

	/** Tells of an ended stall that has no frame because its stacks were held up. */
	void ended(StallCandidate candidate, Stall stall) {
		if (stall.cause().blamesCode() && stall.frame() == null && 2 * unsampledNanos(candidate) > candidate.length()) {
			this.health.dropped(Drop.SAMPLES, 1);
			this.sampler.advise(stall.loop());
		}
	}

}
