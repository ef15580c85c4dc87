package dev.loopmonitor.loop.internal.watchdog;

import java.util.List;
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
import dev.loopmonitor.loop.internal.sampling.RecentSamples;
import dev.loopmonitor.loop.internal.sampling.RequestWatch;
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

	private final RecentSamples recent;

	private final TraceReader reader;

	private final Diagnostics diagnostics;

	private final SelfHealth health;

	private final Function<Thread, @Nullable StallCandidate> openSpans;

	StallSampling(StackSampler sampler, RecentSamples recent, TraceReader reader, Diagnostics diagnostics,
			SelfHealth health, Function<Thread, @Nullable StallCandidate> openSpans) {
		this.sampler = sampler;
		this.recent = recent;
		this.reader = reader;
		this.diagnostics = diagnostics;
		this.health = health;
		this.openSpans = openSpans;
	}

	/** Adds a stack to a candidate that has just been looked at, if one is due. */
	void sample(StallCandidate candidate) {
		Activity activity = candidate.activity();
		Thread thread = candidate.loop.thread();
		if (activity == null || thread == null || !this.sampler.isEnabled()) {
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
		// Computing on a scheduler is worth no stack until it nears its own threshold.
		if (activity.isRunning() && candidate.age() < candidate.slot.group().computingThresholdNanos() / 2) {
			return false;
		}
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
		CpuReading now = candidate.reading();
		long spanStart = (candidate.kind == StallKind.FLOOD) ? candidate.start + candidate.length() : candidate.start;
		long weight = Math.max(1, samples.unweighed(activity, candidate.accounting));
		boolean manyTasks = candidate.kind.isManyTasks(activity);
		// A lock's owner is sampled along with its waiter, and may have moved on.
		Trace unchanged = (manyTasks || activity == Activity.LOCK) ? null
				: this.recent.unchanged(thread, now.cpuNanos(), spanStart, activity);
		if (unchanged != null) {
			samples.repeat(new Sample(unchanged, activity, spanStart, weight));
			return;
		}
		SampleBudget.Need need = manyTasks ? SampleBudget.Need.FLOOD : need(candidate, activity);
		RequestWatch request = new RequestWatch(candidate.loop);
		boolean granted = this.sampler.sample(thread, activity.isRunning(), need, () -> {
			request.taken();
			return candidate.isCurrent();
		}, (stack) -> {
			if (activity.isBlocked() && hasMovedOn(thread, stack, now)) {
				this.health.dropped(Drop.SAMPLES, 1);
				return;
			}
			Sample sample = new Sample(request.addTo(this.reader.read(stack)), activity, spanStart, weight);
			samples.add(sample);
			this.recent.remember(thread, now.cpuNanos(), sample);
			if (manyTasks) {
				this.recent.pool(candidate.slot.group(), sample, now.at());
			}
			if (activity == Activity.LOCK) {
				sampleOwner(candidate, thread, sample.trace(), need);
			}
		});
		if (granted && !manyTasks) {
			this.sampledAt.put(candidate.loop, now.at());
		}
		this.health.dropped(Drop.SAMPLES, samples.requested(activity, weight, granted) ? 1 : 0);
	}

	/**
	 * Tells whether a blocked thread woke between the look and its stack, which then
	 * shows the innocent code after the call. Only at a monitor does a thread block in
	 * Java code.
	 */
	private boolean hasMovedOn(Thread thread, StackTraceElement[] stack, CpuReading look) {
		return !stack[0].isNativeMethod() && thread.getState() != Thread.State.BLOCKED
				&& this.diagnostics.cpuNanos(thread) != look.cpuNanos();
	}

	private SampleBudget.Need need(StallCandidate candidate, Activity activity) {
		if (candidate.samples.within(Long.MAX_VALUE).stream().anyMatch((sample) -> sample.activity() == activity)) {
			return SampleBudget.Need.REPEAT;
		}
		Long last = this.sampledAt.get(candidate.loop);
		return (last == null || candidate.reading().at() - last > NEW_LOOP_NANOS) ? SampleBudget.Need.NEW_LOOP
				: SampleBudget.Need.NEW_STALL;
	}

	/** Returns the recent stacks of a candidate's group that are not its own. */
	List<Sample> pooled(StallCandidate candidate) {
		if (candidate.kind == StallKind.SPAN) {
			return List.of();
		}
		List<Sample> own = candidate.samples.within(Long.MAX_VALUE);
		return this.recent.pooled(candidate.slot.group(), candidate.reading().at())
			.stream()
			.filter((sample) -> !own.contains(sample))
			.toList();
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
		boolean granted = this.sampler.sample(owner, this.sampler.mayBeComputing(owner), need, candidate::isCurrent,
				(stack) -> {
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
			if (candidate.kind == StallKind.SPAN && candidate.samples.longestGap(candidate.length(),
					candidate.reading()) > StackSampler.CERTAIN_CPU_NANOS) {
				this.sampler.advise(stall.loop());
			}
		}
	}

}
