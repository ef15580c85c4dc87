package dev.loopmonitor.loop.internal.profile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import dev.loopmonitor.loop.internal.sampling.RecentSamples;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.CulpritIds;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * Accounts for all of the timed loops' time. It samples at a jittered tick, and at the
 * end of each interval shares the measured time out among the samples. Confined to the
 * watchdog.
 */
public final class Profiler {

	private static final long LONGEST_TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(30);

	/**
	 * A tick is shortened by up to this share, or it would beat against periodic work.
	 */
	private static final double JITTER = 1 / 3.0;

	/**
	 * A higher rate needs a faster tick, since a look must first find a loop in a span.
	 */
	private static final int TICKS_PER_STACK = 3;

	/** A tick that is due this soon is taken now, and saves a wake-up. */
	private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

	private static final int MAX_LOOKS_PER_TICK = 8;

	/** A tick stands for no more than this many times the wait before it. */
	private static final int MAX_LATENESS = 2;

	private final Map<WatchedLoop, Member> members = new HashMap<>();

	private final Map<WatchedGroup, GroupProfile> groups = new WeakHashMap<>();

	private final List<Member> inSpans = new ArrayList<>();

	private final ProfileSampling sampling;

	private final Diagnostics diagnostics;

	private final RandomGenerator random;

	private final CulpritIds ids;

	private final @Nullable ProfileHistory history;

	private @Nullable Boolean canMeasure;

	private long tickedAt;

	private long untilTick;

	private long measuredAt;

	/** With no history, it only measures the loops' blocked time. */
	public Profiler(StackSampler sampler, RecentSamples recent, TraceReader reader, Diagnostics diagnostics,
			RandomGenerator random, @Nullable ProfileHistory history, long now) {
		this.sampling = new ProfileSampling(sampler, recent, reader, diagnostics, random);
		this.diagnostics = diagnostics;
		this.random = random;
		this.ids = reader.ids();
		this.history = history;
		this.tickedAt = now;
		this.measuredAt = now;
	}

	public void add(LoopSlot slot, WatchedLoop loop) {
		if (slot.group().isTimed()) {
			this.members.put(loop, new Member(slot, loop));
			slot.addBlocked(canMeasure() ? 0 : -1);
		}
	}

	private boolean canMeasure() {
		if (this.canMeasure == null) {
			this.canMeasure = this.diagnostics.ownRunQueueNanos() >= 0
					&& this.diagnostics.cpuNanos(Thread.currentThread()) >= 0;
		}
		return this.canMeasure;
	}

	/** Takes a loop that was active in this round, and what stopped the JVM meanwhile. */
	public void observe(WatchedLoop loop, long gcNanos, long stoppedNanos, long samplingNanos) {
		Member member = this.members.get(loop);
		if (member != null) {
			member.active = true;
			member.meter.round(loop.busyNanos(), gcNanos, stoppedNanos, samplingNanos, this.diagnostics);
			if (loop.spanStart() != SpanRecorder.IDLE) {
				this.inSpans.add(member);
			}
		}
	}

	/** Notes that a span is a stall, so that its time does not get a second log entry. */
	public void stalled(WatchedLoop loop, long spanStart) {
		Member member = this.members.get(loop);
		if (member != null) {
			member.stalls.add(spanStart);
		}
	}

	/**
	 * Looks at the loops in spans if a tick is due, and returns the time until the next.
	 * @param rate how many stacks a second blocked loops may have
	 * @param idleWaitNanos what to return while no loop is active
	 */
	public long tick(long now, int rate, boolean anyActive, long idleWaitNanos) {
		long elapsed = now - this.tickedAt;
		if (elapsed >= this.untilTick - SLACK_NANOS) {
			look(Math.min(elapsed, MAX_LATENESS * this.untilTick), rate);
			double longest = Math.min((double) LONGEST_TICK_NANOS, 1e9 / (TICKS_PER_STACK * rate));
			this.untilTick = (anyActive && this.history != null)
					? Math.round(longest * (1 - JITTER * this.random.nextDouble())) : idleWaitNanos;
			this.tickedAt = now;
		}
		this.inSpans.clear();
		return this.untilTick - (now - this.tickedAt);
	}

	/**
	 * Puts the next tick at a random distance. A watchdog that a span has woken would
	 * otherwise always look at the same part of it.
	 */
	public void restartTicks(long now, int rate) {
		this.untilTick = Math.round(Math.min((double) LONGEST_TICK_NANOS, 1e9 / (TICKS_PER_STACK * rate)));
		this.tickedAt = now - this.random.nextLong(this.untilTick);
	}

	private void look(long nanos, int rate) {
		int looks = Math.min(this.inSpans.size(), MAX_LOOKS_PER_TICK);

		for (int i = 0; i < looks && nanos > 0; i++) {
			Collections.swap(this.inSpans, i, this.random.nextInt(i, this.inSpans.size()));
			Member member = this.inSpans.get(i);
			this.sampling.look(member.slot, member.loop, member.looks, group(member),
					(double) nanos * this.inSpans.size() / looks, (this.history != null) ? rate : 0);
		}
	}

	private GroupProfile group(Member member) {
		return this.groups.computeIfAbsent(member.slot.group(), (key) -> new GroupProfile());
	}

	/** Shortens the present interval by a time in which nothing was watched. */
	public void skip(long nanos) {
		this.measuredAt += nanos;
	}

	/** Ends an interval, which should last about a second. */
	public void measure(long now) {
		long elapsed = Math.max(1, now - this.measuredAt);
		this.measuredAt = now;
		Map<GroupProfile, LoopTime> times = new HashMap<>();
		this.groups.values().forEach((group) -> group.busiest = 0);
		for (Member member : this.members.values()) {
			double leastBlocked = member.looks.takeShare(elapsed);
			if (member.active) {
				GroupProfile group = group(member);
				LoopTime time = member.meter.measure(this.diagnostics, this.diagnostics::stolenPerCpu)
					.withAllocationStalls(group.allocationStallShare())
					.withBlockedAtLeast(leastBlocked);
				member.slot.addBlocked((time.measured() && canMeasure()) ? time.blocked() : -1);
				group.busiest = Math.max(group.busiest, time.busy() / (double) elapsed);
				times.merge(group, time, LoopTime::plus);
			}
		}
		List<ProfileShare> shares = new ArrayList<>();
		List<RouteShare> routes = new ArrayList<>();
		for (GroupProfile group : this.groups.values()) {
			LoopTime time = times.getOrDefault(group, LoopTime.NONE);
			group.blocked.share(time.blocked(), elapsed, (sample, nanos) -> shares.add(share(sample, nanos)));
			group.computing.share(time.computing(), elapsed, (sample, nanos) -> shares.add(share(sample, nanos)));
			group.blockedRoutes.share(time.blocked(), elapsed, routes);
			group.computingRoutes.share(time.computing(), elapsed, routes);
			group.wasBlocked = time.blocked() > 0;
			group.takeLooks();
			group.seenBlocked = 0;
			group.seenAllocationStalls = 0;
		}
		if (this.history != null) {
			this.history.add(now, elapsed, elapsed * this.members.size(),
					times.values().stream().reduce(new LoopTime(0, 0, 0, 0, canMeasure() ? 0 : 1), LoopTime::plus),
					shares);
			this.history.addRoutes(routes);
		}
		this.members.values().removeIf((member) -> {
			member.active = false;
			member.stalls.clear();
			return member.loop.isRetired();
		});
	}

	private ProfileShare share(ProfileSample sample, long nanos) {
		Trace trace = Objects.requireNonNull(sample.trace);
		Site site = trace.site();
		Cause cause = trace.classLoading() ? Cause.CLASS_LOADING : sample.cause;
		Member member = this.members.get(sample.loop);
		return new ProfileShare(new CulpritKey(this.ids.of(site, cause), site.frame(), cause), site, trace.stack(),
				nanos, member != null && member.stalls.contains(sample.spanStart),
				(member != null) ? member.slot.group().kind() : GroupKind.EVENT_LOOP);
	}

	private static final class Member {

		final LoopSlot slot;

		final WatchedLoop loop;

		final BlockedTimeMeter meter;

		final BlockedLooks looks = new BlockedLooks();

		/** The starts of this interval's stalls. */
		final Set<Long> stalls = new HashSet<>(0);

		boolean active;

		Member(LoopSlot slot, WatchedLoop loop) {
			this.slot = slot;
			this.loop = loop;
			this.meter = new BlockedTimeMeter(loop);
		}

	}

}
