package dev.loopmonitor.loop.internal.watch;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.blame.CulpritIds;
import dev.loopmonitor.loop.internal.blame.TraceReader;
import dev.loopmonitor.loop.internal.evidence.Evidence;
import dev.loopmonitor.loop.internal.evidence.Posture;
import dev.loopmonitor.loop.internal.group.Groups;
import dev.loopmonitor.loop.internal.group.WatchedLoop;
import dev.loopmonitor.loop.internal.tell.Fault;
import dev.loopmonitor.loop.internal.tell.MonitorLog;
import dev.loopmonitor.loop.internal.tell.SelfHealth;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.jspecify.annotations.Nullable;

/**
 * Finds and explains the stalls of all of a monitor's loops, one round at a time. It
 * reads what the loops publish anyway, and wakes none of them. Confined to one thread.
 */
public final class Watchdog {

	private final Deque<LoopWatch> loops = new ArrayDeque<>();

	private final List<LoopWatch> active = new ArrayList<>();

	/** The threads that the evidence has been told of, and how often. */
	private final Map<Thread, Integer> introduced = new WeakHashMap<>();

	private final Groups groups;

	private final Tools tools;

	private final PauseMeter pauses;

	private final Sampler sampler;

	private final TraceReader reader;

	/** When the last round that looked at every loop began. */
	private long lastRoundAt;

	public Watchdog(Settings settings, Groups groups, Evidence evidence, Executor helper, MonitorLog log,
			StallSink sink) {
		this(settings, groups, evidence, new Sampler(SampleBudget.SHARED, evidence, helper, log), log.health(), sink);
	}

	Watchdog(Settings settings, Groups groups, Evidence evidence, Sampler sampler, SelfHealth health, StallSink sink) {
		Pace pace = new Pace(settings.threshold().toNanos());
		this.groups = groups;
		this.pauses = new PauseMeter(evidence);
		this.sampler = sampler;
		this.reader = new TraceReader(settings.applicationPackages(), guarded(settings.routes(), health));
		this.tools = new Tools(pace, groups.ticker(), evidence,
				new Inspector(pace, evidence, sampler, this.reader, health, this.loops),
				new Judge(new CulpritIds(settings.classLoader()), settings.clock()), sink, health);
	}

	private static RouteResolver guarded(RouteResolver routes, SelfHealth health) {
		return (className, methodName) -> {
			try {
				return routes.routeOf(className, methodName);
			}
			catch (RuntimeException | LinkageError ex) {
				health.failed(Fault.EVIDENCE, ex);
				return null;
			}
		};
	}

	/**
	 * Judges a made-up stall of the calling thread. The first real one would otherwise be
	 * over before the classes that explain it had been loaded.
	 */
	public void rehearse() {
		Thread self = Thread.currentThread();
		Pace pace = this.tools.pace();
		Evidence evidence = this.tools.evidence();
		this.pauses.readRunQueue();
		Episode episode = new Episode(pace, 0, false, false, this.sampler.isCareful(), new Reading(0, 0));
		episode.account.addPauses(this.pauses.measure(0, true), 0, 0);
		episode.account.look(new Reading(0, 0), evidence.posture(self), evidence.cpuNanos(self));
		long length = 2 * pace.threshold();
		episode.account.look(new Reading(length, length), Posture.UNKNOWN, 0);
		episode.asked(length, Cause.CPU, length);
		episode.add(this.reader.read(self.getStackTrace()), Cause.CPU, 0, length);
		new Judge(new CulpritIds(null), InstantSource.system()).judge("", "", episode, length, true,
				new Reading(length, length));
	}

	/** Fills the JVM's reserve of stack samples. For tests, which want every line. */
	public static void refillSampleBudget() {
		SampleBudget.SHARED.refill();
	}

	/** Returns the time between rounds when nothing is stalled. */
	public long roundNanos() {
		return this.tools.pace().round();
	}

	/**
	 * Makes one round, and returns the time until the next.
	 * @param lateNanos how much longer than asked the watchdog has just slept
	 */
	public long round(long lateNanos) {
		for (WatchedLoop loop = this.groups.nextArrival(); loop != null; loop = this.groups.nextArrival()) {
			this.loops.add(new LoopWatch(loop, this.tools));
		}
		long roundAt = this.tools.ticker().getAsLong();
		this.active.clear();
		for (Iterator<LoopWatch> loops = this.loops.iterator(); loops.hasNext();) {
			LoopWatch loop = loops.next();
			if (loop.stillRests()) {
				continue;
			}
			boolean retired = loop.loop.source().isRetired();
			if (loop.poll(this.lastRoundAt)) {
				this.active.add(loop);
			}
			else if (retired) {
				loops.remove();
				this.groups.remove(loop.loop);
			}
		}
		this.lastRoundAt = roundAt;
		// After the polls, so that it covers every stall that they found.
		Round round = this.pauses.measure(lateNanos, !this.active.isEmpty());
		this.sampler.beginRound();
		long wait = roundNanos();
		if (!this.active.isEmpty()) {
			introduceNewThreads();
			// Whoever comes first gets the last samples of the budget, so take turns.
			this.loops.addLast(this.loops.removeFirst());
		}
		for (LoopWatch loop : this.active) {
			try {
				wait = Math.min(wait, loop.follow(round));
			}
			catch (Throwable ex) {
				this.tools.health().failed(Fault.WATCHDOG, ex);
			}
		}
		return Math.max(wait, roundNanos() / 10);
	}

	private void introduceNewThreads() {
		for (LoopWatch loop : this.active) {
			Thread thread = loop.loop.source().thread();
			if (thread != null && !this.introduced.containsKey(thread)) {
				introduce(1);
				return;
			}
		}
	}

	private void introduce(int attempts) {
		List<Thread> threads = new ArrayList<>();
		for (LoopWatch loop : this.loops) {
			Thread thread = loop.loop.source().thread();
			if (thread != null && this.introduced.getOrDefault(thread, 0) < attempts) {
				this.introduced.merge(thread, 1, Integer::sum);
				threads.add(thread);
			}
		}
		if (!threads.isEmpty()) {
			this.tools.evidence().introduce(threads);
		}
	}

	/** Does what is due about once a second. */
	public void tidy() {
		this.pauses.readRunQueue();
		introduce(3);
	}

	/**
	 * What the watchdog needs to know.
	 *
	 * @param threshold the length above which a span is a stall
	 * @param applicationPackages whose frames get the blame
	 * @param routes maps handlers to routes
	 * @param classLoader finds the application's classes
	 * @param clock dates the stalls
	 */
	public record Settings(Duration threshold, List<String> applicationPackages, RouteResolver routes,
			@Nullable ClassLoader classLoader, InstantSource clock) {
	}

	record Tools(Pace pace, LongSupplier ticker, Evidence evidence, Inspector inspector, Judge judge, StallSink sink,
			SelfHealth health) {
	}

}
