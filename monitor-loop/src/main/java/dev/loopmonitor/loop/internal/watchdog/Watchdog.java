package dev.loopmonitor.loop.internal.watchdog;

import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

import dev.loopmonitor.loop.internal.classify.StallClassifier;
import dev.loopmonitor.loop.internal.classify.StallEvidence;
import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.profile.ProfileHistory;
import dev.loopmonitor.loop.internal.profile.Profiler;
import dev.loopmonitor.loop.internal.publish.StallSink;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.recording.WakeUpSignal;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.sampling.RecentSamples;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import org.jspecify.annotations.Nullable;

/**
 * Finds and explains the stalls of all of a monitor's loops, one round at a time. It
 * reads what the loops publish anyway, and wakes none of them. Confined to one thread.
 * <p>
 * Data goes one way: {@link LoopTracker} observes, {@link StallSampling} samples,
 * {@link StallClassifier} classifies, and a {@link StallSink} publishes. The
 * {@link Profiler} gets the same observations and stacks.
 */
public final class Watchdog {

	private final Deque<LoopTracker> loops = new ArrayDeque<>();

	private final List<LoopTracker> active = new ArrayList<>();

	private final GroupRegistry groups;

	private final Diagnostics diagnostics;

	private final PauseMeter pauses;

	private final StackSampler sampler;

	private final TraceReader reader;

	private final StallSampling sampling;

	private final Profiler profiler;

	private final OpenStalls stalls;

	private final KernelThreadLookup threads;

	private final SelfHealth health;

	private final WakeUpSignal signal;

	private final SleepPolicy sleep;

	/** Whether it has slept until a signal since the last round. */
	private boolean slept;

	/** When the last round that looked at every loop began. */
	private long lastRoundAt;

	private long lastWait;

	private Schedule schedule;

	public Watchdog(GroupRegistry groups, Diagnostics diagnostics, StackSampler sampler, TraceReader reader,
			@Nullable ProfileHistory profile, RandomGenerator random, InstantSource clock, SelfHealth health,
			StallSink sink) {
		this.schedule = new Schedule(groups.thresholdNanos());
		this.groups = groups;
		this.diagnostics = diagnostics;
		this.pauses = new PauseMeter(diagnostics);
		this.sampler = sampler;
		this.reader = reader;
		RecentSamples recent = new RecentSamples();
		this.profiler = new Profiler(sampler, recent, reader, diagnostics, random, profile,
				groups.ticker().getAsLong());
		this.sampling = new StallSampling(sampler, recent, reader, diagnostics, health, this::openSpanOf);
		this.stalls = new OpenStalls(this.sampling, new StallFactory(reader.ids(), clock), health, sink);
		this.threads = new KernelThreadLookup(this.loops, diagnostics, health);
		this.health = health;
		this.signal = groups.signal();
		this.sleep = new SleepPolicy(this.loops, this.signal);

	}

	/**
	 * Classifies a made-up stall of the calling thread. The first real one would
	 * otherwise be over before the classes that explain it had been loaded.
	 */
	public void warmUp() {
		Thread self = Thread.currentThread();
		long length = 2 * this.schedule.threshold();
		CpuReading start = new CpuReading(0, 0);
		CpuReading end = new CpuReading(length, length);
		TimeAccounting accounting = new TimeAccounting(this.schedule, StallKind.SPAN, 0, start);
		this.sampler.isCareful();
		this.pauses.reset();
		accounting.addPauses(this.pauses.measure(0, 0, 0, true), 0, 0);
		accounting.look(start, this.diagnostics.status(self), this.diagnostics.cpuNanos(self), null);
		accounting.look(end, ThreadStatus.UNKNOWN, 0, null);
		Sample sample = new Sample(this.reader.read(new Throwable().getStackTrace()), Activity.COMPUTING, 0, length);
		StallClassifier.classify(new StallEvidence(StallKind.SPAN, 0, 0, accounting.estimate(length, end).times(),
				List.of(sample), List.of(), 0, null));
	}

	/** Returns the time between rounds when nothing is stalled. */
	public long roundNanos() {
		return this.schedule.round();
	}

	/**
	 * Makes one round, and returns the time until the next.
	 * @param workedNanos how long the last round took
	 * @param lateNanos how much longer than asked the watchdog has just slept
	 * @param profileRate the profile's stacks a second
	 */
	public long round(long workedNanos, long lateNanos, int profileRate) {
		boolean slept = this.slept;
		this.sleep.beginRound();
		boolean arrivals = takeArrivals();
		pollLoops(slept);
		boolean anyActive = !this.active.isEmpty();
		// After the polls, so that it covers every stall that they found.
		JvmPauses pauses = slept ? this.pauses.measureAfterSleep(this.signal::nanosSinceDue, anyActive)
				: this.pauses.measure(workedNanos, this.lastWait, lateNanos, anyActive);
		this.slept = false;
		this.sleep.endRound(!anyActive && !arrivals, this.lastWait);
		if (slept) {
			this.profiler.restartTicks(this.lastRoundAt, profileRate);
		}
		this.sampler.beginRound(threadsInSpans());
		long sampling = this.sampler.takeStoppedNanos();
		// Every loop is looked at first, or stacks could use up the time in which to see
		// the last.
		Map<LoopTracker, List<StallCandidate>> observed = new LinkedHashMap<>();
		for (LoopTracker tracker : this.active) {
			try {
				this.profiler.observe(tracker.loop, pauses.gcNanos(), pauses.pausedNanos(), sampling);
				observed.put(tracker, tracker.observe(pauses, this.diagnostics, this.health));
			}
			catch (Throwable ex) {
				this.health.failed(Fault.WATCHDOG, ex);
			}
		}
		this.stalls.closeEnded(false);
		long wait = roundNanos();
		for (Map.Entry<LoopTracker, List<StallCandidate>> loop : observed.entrySet()) {
			try {
				wait = Math.min(wait, follow(loop.getKey(), loop.getValue()));
			}
			catch (Throwable ex) {
				this.health.failed(Fault.WATCHDOG, ex);
			}
		}
		// After the stalls, which have the first claim on the sampler.
		wait = Math.min(wait, this.profiler.tick(this.lastRoundAt, profileRate, anyActive, roundNanos()));
		// The least wait would hide the start of every span that ends a sleep.
		this.lastWait = Math.max(wait, slept ? 0 : this.schedule.shortestWait());
		return this.lastWait;
	}

	/** Tells whether the loops have been idle for long enough to stop the rounds. */
	public boolean maySleep() {
		return this.sleep.maySleep();
	}

	/**
	 * Returns true if the next round can wait for this long, unless a loop unparks the
	 * calling thread. The caller must then call {@link #endSleep}.
	 */
	public boolean beginSleep(long nanos) {
		return this.sleep.maySleep() && this.signal.beginSleep(nanos);
	}

	public void endSleep() {
		this.signal.endSleep();
		this.slept = true;
	}

	/** Takes a new threshold and new loops, and returns true if there were such loops. */
	private boolean takeArrivals() {
		int known = this.loops.size();
		if (this.schedule.threshold() != this.groups.thresholdNanos()) {
			this.schedule = new Schedule(this.groups.thresholdNanos());
			this.loops.forEach((tracker) -> tracker.setSchedule(this.schedule));
		}
		for (var arrival = this.groups.nextArrival(); arrival != null; arrival = this.groups.nextArrival()) {
			this.loops.add(new LoopTracker(arrival.getKey(), arrival.getValue(), this.schedule, this.groups.ticker()));
			this.profiler.add(arrival.getKey(), arrival.getValue());
		}
		return this.loops.size() > known;
	}

	private void pollLoops(boolean slept) {
		long roundAt = this.groups.ticker().getAsLong();
		this.active.clear();
		for (Iterator<LoopTracker> trackers = this.loops.iterator(); trackers.hasNext();) {
			LoopTracker tracker = trackers.next();
			if (tracker.isStillIdle()) {
				continue;
			}
			if (slept) {
				tracker.wasIdleUntil(this.signal.nanosSinceDue());
			}
			boolean retired = tracker.loop.isRetired();
			if (tracker.poll(this.lastRoundAt)) {
				this.active.add(tracker);
			}
			else if (retired) {
				trackers.remove();
				this.groups.remove(tracker.slot, tracker.loop);
			}
		}
		this.lastRoundAt = roundAt;
		if (!this.active.isEmpty()) {
			this.threads.findNew(this.active);
			// Whoever comes first gets the last samples of the budget, so take turns.
			this.loops.addLast(this.loops.removeFirst());
		}
	}

	private Map<Thread, BooleanSupplier> threadsInSpans() {
		Map<Thread, BooleanSupplier> threads = new HashMap<>();
		for (LoopTracker tracker : this.active) {
			Thread thread = tracker.loop.thread();
			long start = tracker.loop.spanStart();
			if (thread != null && start != SpanRecorder.IDLE) {
				threads.put(thread, () -> tracker.loop.spanStart() == start);
			}
		}
		return threads;
	}

	private @Nullable StallCandidate openSpanOf(Thread thread) {
		return this.active.stream()
			.filter((tracker) -> tracker.loop.thread() == thread)
			.findAny()
			.map(LoopTracker::openSpan)
			.orElse(null);
	}

	/**
	 * Samples, classifies and publishes one loop's candidates, and returns the time until
	 * its next look.
	 */
	private long follow(LoopTracker tracker, List<StallCandidate> candidates) {
		long wait = Long.MAX_VALUE;
		long closed = 0;
		long open = 0;
		for (StallCandidate candidate : candidates) {
			if (candidate.state() == StallCandidate.State.OPEN) {
				this.sampling.sample(candidate);
				wait = Math.min(wait, candidate.untilNextLook());
			}
			if (!this.stalls.isStall(candidate)) {
				this.stalls.withdraw(candidate);
				this.stalls.forecast(candidate);
				continue;
			}
			open += (candidate.state() == StallCandidate.State.OPEN) ? candidate.length() : 0;
			closed += (candidate.state() == StallCandidate.State.ENDED) ? candidate.length() : 0;
			if (candidate.kind == StallKind.SPAN) {
				this.profiler.stalled(tracker.loop, candidate.start);
			}
			this.stalls.publish(candidate);
		}
		tracker.slot.addStalled(closed, open);
		return wait;
	}

	/** Does what is due about once a second. */
	public void everySecond() {
		this.pauses.reset();
		this.stalls.withdrawLeftovers();
		this.threads.everySecond();
		measure();
	}

	/**
	 * Closes the stalls that have ended, whatever is still to be learnt of their
	 * requests.
	 */
	public void closeEnded() {
		this.stalls.closeEnded(true);
	}

	/** Leaves a time without rounds out of the profile. */
	public void skip(long nanos) {
		this.profiler.skip(nanos);
	}

	/** Brings the loops' blocked time and the profile up to date. */
	public void measure() {
		this.profiler.measure(this.groups.ticker().getAsLong());
	}

}
