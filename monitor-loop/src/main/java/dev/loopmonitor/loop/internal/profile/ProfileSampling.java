package dev.loopmonitor.loop.internal.profile;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.random.RandomGenerator;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import dev.loopmonitor.loop.internal.sampling.RecentSamples;
import dev.loopmonitor.loop.internal.sampling.RequestWatch;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import org.jspecify.annotations.Nullable;

/**
 * Looks at a loop that is in a span, and has its stack taken if that can tell something:
 * when it is blocked, or computes in a busy group or a long span. Confined to the
 * watchdog.
 */
final class ProfileSampling {

	/** The rate for which the sample budget is sized. A higher one widens the budget. */
	private static final double BUDGETED_RATE = 10;

	/** The rate while one line is known to do all of a group's blocking. */
	private static final double SETTLED_RATE = 4;

	/** A younger span in a group that has not been blocked is taken to be computing. */
	private static final long YOUNG_SPAN_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

	/** A span that ends by this age is seldom still there for its stack. */
	private static final long BRIEF_SPAN_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

	private static final long LONG_SPAN_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

	/** Computing is sampled in every span once a loop of the group is this busy. */
	private static final double BUSY = 0.05;

	private static final double VERY_BUSY = 0.8;

	/** The shares of the rate that computing gets in a busy and in a very busy group. */
	private static final double BUSY_RATE_SHARE = 0.2;

	private static final double VERY_BUSY_RATE_SHARE = 0.5;

	/** Looks support up to this many times their own time, if the total is measured. */
	private static final double MAX_SCALE = 5;

	private final BlockingCalls blockingCalls = new BlockingCalls();

	private final StackSampler sampler;

	private final RecentSamples recent;

	private final TraceReader reader;

	private final Diagnostics diagnostics;

	private final RandomGenerator random;

	ProfileSampling(StackSampler sampler, RecentSamples recent, TraceReader reader, Diagnostics diagnostics,
			RandomGenerator random) {
		this.sampler = sampler;
		this.recent = recent;
		this.reader = reader;
		this.diagnostics = diagnostics;
		this.random = random;
	}

	/**
	 * Takes one look.
	 * @param nanos the time that it stands for
	 * @param rate how many stacks a second the group's blocked loops may have
	 */
	void look(LoopSlot slot, WatchedLoop loop, BlockedLooks looks, GroupProfile group, double nanos, double rate) {
		Thread thread = loop.thread();
		long start = loop.spanStart();
		if (thread == null || start == SpanRecorder.IDLE) {
			return;
		}
		RequestScope requests = loop.requests();
		RequestRecord request = (requests != null) ? requests.current() : null;
		long now = loop.now();
		long cpu = this.diagnostics.cpuNanos(thread);
		boolean young = now - start < YOUNG_SPAN_NANOS && !group.wasBlocked;
		// A clock that moves between two readings spares the kernel's view, which is
		// dear.
		boolean onCpu = cpu >= 0 && this.diagnostics.cpuNanos(thread) != cpu;
		ThreadStatus status = (young || onCpu) ? ThreadStatus.of(Activity.RUNNABLE) : this.diagnostics.status(thread);
		Activity activity = isOwnerStarved(status) ? Activity.UNKNOWN : status.activity();
		if (!young && loop.spanStart() != start) {
			return;
		}
		looks.add(activity.isBlocked());
		Look look = new Look(slot.group(), group, loop, looks, thread, request, start, now, cpu, status.certain(),
				cpu < 0 || onCpu || (!young && this.diagnostics.cpuNanos(thread) != cpu));
		boolean brief = !activity.isBlocked() && now - start < BRIEF_SPAN_NANOS;
		group.countLook(brief);
		boolean measured = slot.blockedNanos() >= 0;
		if (this.sampler.isEnabled() && rate > 0 && (activity.isBlocked() || activity == Activity.RUNNABLE)) {
			(activity.isBlocked() ? group.blockedRoutes : group.computingRoutes).look(request, nanos * MAX_SCALE,
					brief);
		}
		if (activity == Activity.GC) {
			group.seenAllocationStalls += nanos;
		}
		else if (activity.isBlocked()) {
			group.seenBlocked += nanos;
			sample(look, group.blocked, activity, nanos,
					group.blocked.look(now, nanos * (measured ? MAX_SCALE : 1), blockedRate(group, rate)), rate);
		}
		else if ((activity == Activity.RUNNABLE || (activity == Activity.UNKNOWN && !measured))
				&& thread.getState() == Thread.State.RUNNABLE
				&& (group.busiest >= BUSY || now - start >= LONG_SPAN_NANOS)) {
			// In a quiet group only long spans are looked at, so they speak for no
			// others.
			double chance = group.computing.look(now, nanos * ((group.busiest >= BUSY) ? MAX_SCALE : 1),
					rate * computingRateShare(group));
			sample(look, group.computing, Activity.COMPUTING, nanos, chance, rate);
		}
	}

	/** Whoever raises the rate wants the stacks, whatever they show. */
	private static double blockedRate(GroupProfile group, double rate) {
		return (group.isSettled() && rate <= BUDGETED_RATE) ? Math.min(rate, SETTLED_RATE) : rate;
	}

	/** A loop that is full of brief spans has much traffic, and seldom one cause. */
	private static double computingRateShare(GroupProfile group) {
		return (group.busiest >= VERY_BUSY && !group.wasBrief) ? VERY_BUSY_RATE_SHARE : BUSY_RATE_SHARE;
	}

	/** A lock is not slow just because its owner is waiting for a CPU. */
	private boolean isOwnerStarved(ThreadStatus waiter) {
		Thread owner = (waiter.ownerId() >= 0) ? Threads.withId(waiter.ownerId()) : null;
		if (owner == null) {
			return false;
		}
		long cpu = this.diagnostics.cpuNanos(owner);
		return this.sampler.mayBeComputing(owner) && this.diagnostics.cpuNanos(owner) == cpu;
	}

	private void sample(Look look, Stratum stratum, Activity activity, double nanos, double chance, double rate) {
		Trace unchanged = this.recent.unchanged(look.thread, look.cpuNanos, look.spanStart, activity);
		if (!this.sampler.isEnabled() || rate == 0 || (unchanged == null && this.random.nextDouble() >= chance)) {
			return;
		}
		ProfileSample sample = new ProfileSample(look.loop, look.spanStart, activity, look.request,
				(unchanged != null) ? nanos : nanos / chance);
		sample.trace = unchanged;
		if (unchanged != null && !unchanged.sites().isEmpty()) {
			look.profile.blockedRoutes.add(unchanged);
		}
		// A request that is held up waits for a counted loop, whose time no other stack
		// may take.
		boolean granted = unchanged != null || request(look, sample, rate);
		if (!granted) {
			this.sampler.skipped();
		}
		if (granted || (activity.isRunning() && this.sampler.isHeldUp())) {
			stratum.add(sample);
		}
	}

	private boolean request(Look look, ProfileSample sample, double rate) {
		AtomicBoolean hasNotRun = new AtomicBoolean();
		RequestWatch request = new RequestWatch(look.loop);
		SampleBudget.Need need = (this.random.nextDouble() * rate < BUDGETED_RATE) ? SampleBudget.Need.PROFILE
				: SampleBudget.Need.RAISED_RATE;
		// The span is often over before its stack has been copied, so the stack itself
		// must say whether it is the right one.
		return this.sampler.sample(look.thread, sample.activity.isRunning(), need, () -> {
			request.taken();
			hasNotRun.set(look.cpuNanos >= 0 && this.diagnostics.cpuNanos(look.thread) == look.cpuNanos);
			return true;
		}, (stack) -> {
			Trace trace = request.addTo(this.reader.read(stack));
			if (!trace.sites().isEmpty()) {
				take(look, sample, trace, new BlockingCalls.Call(stack[0], trace.sites().get(0)), hasNotRun.get());
			}
		});
	}

	private void take(Look look, ProfileSample sample, Trace trace, BlockingCalls.Call call, boolean hasNotRun) {
		if (sample.activity.isBlocked()) {
			// Without the kernel's view, any native code looks blocked when it is only
			// waiting for a CPU.
			if (!(look.certain || call.isApplicationsIo()) || !this.blockingCalls.addBlocked(call, sample.activity,
					sample.route(), hasNotRun, sample.weight)) {
				return;
			}
			look.profile.blockedRoutes.add(trace);
			look.profile.countBlockedStack(trace.site());
			if (call.application() && !trace.classLoading()) {
				look.looks.prove();
			}
		}
		else if (!look.onCpu && this.blockingCalls.blockingOf(call) != null) {
			// It had been woken in that call and was waiting for a CPU, which is no
			// computing.
			sample.weight = 0;
			return;
		}
		else {
			sample.cause = this.blockingCalls.addComputing(call, sample.weight).cause();
			look.profile.computingRoutes.add(trace);
		}
		sample.trace = trace;
		Sample shared = new Sample(trace, sample.activity, look.spanStart, 1);
		this.recent.remember(look.thread, look.cpuNanos, shared);
		this.recent.pool(look.group, shared, look.at);
	}

	private record Look(WatchedGroup group, GroupProfile profile, WatchedLoop loop, BlockedLooks looks, Thread thread,
			@Nullable RequestRecord request, long spanStart, long at, long cpuNanos, boolean certain, boolean onCpu) {

	}

}
