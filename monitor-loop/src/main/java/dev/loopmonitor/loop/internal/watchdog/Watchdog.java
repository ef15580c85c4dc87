package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

import dev.loopmonitor.loop.internal.classify.StallClassifier;
import dev.loopmonitor.loop.internal.classify.StallEvidence;
import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.classify.Verdict;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.profile.ProfileHistory;
import dev.loopmonitor.loop.internal.profile.Profiler;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.internal.publish.StallSink;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.sampling.RecentSamples;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.TimeBreakdown;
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

	/** A thread that cannot be found in /proc is looked for this often. */
	private static final int ATTEMPTS_TO_IDENTIFY = 3;

	private final Deque<LoopTracker> loops = new ArrayDeque<>();

	private final List<LoopTracker> active = new ArrayList<>();

	/** What was last published of each open stall. */
	private final Map<StallCandidate, AttributedStall> published = new HashMap<>();

	/** The threads that the diagnostics have been told of, and how often. */
	private final Map<Thread, Integer> introduced = new WeakHashMap<>();

	private final GroupRegistry groups;

	private final Diagnostics diagnostics;

	private final PauseMeter pauses;

	private final StackSampler sampler;

	private final TraceReader reader;

	private final StallSampling sampling;

	private final Profiler profiler;

	private final StallFactory stalls;

	private final SelfHealth health;

	private final StallSink sink;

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
		this.stalls = new StallFactory(reader.ids(), clock);
		this.health = health;
		this.sink = sink;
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
		pollLoops();
		// After the polls, so that it covers every stall that they found.
		JvmPauses pauses = this.pauses.measure(workedNanos, this.lastWait, lateNanos, !this.active.isEmpty());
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
		wait = Math.min(wait, this.profiler.tick(this.lastRoundAt, profileRate, !this.active.isEmpty(), roundNanos()));
		this.lastWait = Math.max(wait, this.schedule.shortestWait());
		return this.lastWait;
	}

	private void pollLoops() {
		if (this.schedule.threshold() != this.groups.thresholdNanos()) {
			this.schedule = new Schedule(this.groups.thresholdNanos());
			this.loops.forEach((tracker) -> tracker.setSchedule(this.schedule));
		}
		for (var arrival = this.groups.nextArrival(); arrival != null; arrival = this.groups.nextArrival()) {
			this.loops.add(new LoopTracker(arrival.getKey(), arrival.getValue(), this.schedule, this.groups.ticker()));
			this.profiler.add(arrival.getKey(), arrival.getValue());
		}
		long roundAt = this.groups.ticker().getAsLong();
		this.active.clear();
		for (Iterator<LoopTracker> trackers = this.loops.iterator(); trackers.hasNext();) {
			LoopTracker tracker = trackers.next();
			if (tracker.isStillIdle()) {
				continue;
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
			introduce(this.active, 1);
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
			if (!isStall(candidate)) {
				withdraw(candidate);
				continue;
			}
			open += (candidate.state() == StallCandidate.State.OPEN) ? candidate.length() : 0;
			closed += (candidate.state() == StallCandidate.State.ENDED) ? candidate.length() : 0;
			if (candidate.kind == StallKind.SPAN) {
				this.profiler.stalled(tracker.loop, candidate.start);
			}
			publish(candidate);
		}
		tracker.slot.addStalled(closed, open);
		return wait;
	}

	/** A stall that has been published stays one for as long as it is open. */
	private boolean isStall(StallCandidate candidate) {
		if (!candidate.isStall() || candidate.slot.group().kind() == GroupKind.EVENT_LOOP) {
			return candidate.isStall();
		}
		return (candidate.state() == StallCandidate.State.OPEN && this.published.containsKey(candidate))
				|| StallClassifier.isStall(
						evidence(candidate, candidate.accounting.estimate(candidate.length(), candidate.reading())));
	}

	private void withdraw(StallCandidate candidate) {
		AttributedStall earlier = this.published.remove(candidate);
		if (earlier != null) {
			this.sink.withdrawn(earlier.stall());
		}
	}

	private StallEvidence evidence(StallCandidate candidate, TimeAccounting.Estimate estimate) {
		return new StallEvidence(candidate.kind, candidate.schedule.threshold(),
				candidate.slot.group().computingThresholdNanos(), estimate.times(),
				candidate.samples.within(candidate.length()), this.sampling.pooled(candidate),
				this.sampling.unsampledNanos(candidate), candidate.samples.heldLock());
	}

	private void publish(StallCandidate candidate) {
		AttributedStall earlier = this.published.get(candidate);
		if (candidate.state() == StallCandidate.State.OPEN) {
			AttributedStall stall = (earlier != null && candidate.activity() == null)
					? StallFactory.aged(earlier, candidate.length()) : classify(candidate, earlier);
			this.published.put(candidate, stall);
			this.sink.open(stall);
			return;
		}

		if (candidate.state() == StallCandidate.State.ENDED) {
			AttributedStall stall = classify(candidate, earlier);
			this.sink.closed(candidate.slot.group(), stall);
			this.sampling.ended(candidate, stall.stall());
		}
		else if (earlier != null) {
			this.sink.withdrawn(earlier.stall());
		}
		this.published.remove(candidate);
	}

	private AttributedStall classify(StallCandidate candidate, @Nullable AttributedStall earlier) {
		Stall known = (earlier != null) ? earlier.stall() : null;
		long length = candidate.length();
		try {
			TimeAccounting.Estimate estimate = candidate.accounting.estimate(length, candidate.reading());
			StallEvidence evidence = evidence(candidate, estimate);
			Verdict verdict = StallClassifier.classify(evidence);
			return this.stalls.create(candidate, verdict, estimate.cpuTime(), known, evidence.unsampledNanos() == 0);
		}
		catch (Throwable ex) {
			this.health.failed(Fault.WATCHDOG, ex);
			Verdict unknown = new Verdict(Cause.UNKNOWN, TimeBreakdown.allUnknown(Duration.ofNanos(length)), null,
					null);
			return this.stalls.create(candidate, unknown, null, known, false);
		}
	}

	/**
	 * A round that fails, as on a full heap, must not leave an ended stall open for good.
	 */
	private void withdrawLeftovers() {
		this.published.entrySet().removeIf((entry) -> {
			boolean over = entry.getKey().state() != StallCandidate.State.OPEN;
			if (over) {
				this.sink.withdrawn(entry.getValue().stall());
			}
			return over;
		});
	}

	/** Has the diagnostics look for the threads of all loops, if one of these is new. */
	private void introduce(Collection<LoopTracker> some, int attempts) {
		for (LoopTracker tracker : some) {
			if (isUnknown(tracker.loop.thread(), attempts)) {
				List<Thread> threads = this.loops.stream()
					.map((each) -> each.loop.thread())
					.filter((thread) -> isUnknown(thread, attempts))
					.toList();
				threads.forEach((thread) -> this.introduced.merge(thread, 1, Integer::sum));
				this.diagnostics.introduce(threads);
				return;
			}
		}
	}

	private boolean isUnknown(@Nullable Thread thread, int attempts) {
		return thread != null && this.introduced.getOrDefault(thread, 0) < attempts;
	}

	/** Does what is due about once a second. */
	public void everySecond() {
		this.pauses.reset();
		withdrawLeftovers();
		introduce(this.loops, ATTEMPTS_TO_IDENTIFY);
		measure();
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
