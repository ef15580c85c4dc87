package dev.loopmonitor.loop.internal.watchdog;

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

import dev.loopmonitor.loop.internal.stack.CulpritIds;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.Arrival;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.jspecify.annotations.Nullable;

/**
 * Finds and explains the stalls of all of a monitor's loops, one round at a time. It
 * reads what the loops publish anyway, and wakes none of them. Confined to one thread.
 */
public final class Watchdog {

	private final Deque<LoopTracker> loops = new ArrayDeque<>();

	private final List<LoopTracker> active = new ArrayList<>();

	/** The threads that the evidence has been told of, and how often. */
	private final Map<Thread, Integer> introduced = new WeakHashMap<>();

	private final GroupRegistry groups;

	private final Tools tools;

	private final PauseMeter pauses;

	private final Sampler sampler;

	private final TraceReader reader;

	/** When the last round that looked at every loop began. */
	private long lastRoundAt;

	public Watchdog(Settings settings, GroupRegistry groups, Diagnostics evidence, Executor helper, MonitorLog log,
			StallSink sink) {
		this(settings, groups, evidence, new Sampler(SampleBudget.SHARED, evidence, helper, log), log.health(), sink);
	}

	Watchdog(Settings settings, GroupRegistry groups, Diagnostics evidence, Sampler sampler, SelfHealth health, StallSink sink) {
		Schedule schedule = new Schedule(settings.threshold().toNanos());
		this.groups = groups;
		this.pauses = new PauseMeter(evidence);
		this.sampler = sampler;
		this.reader = new TraceReader(settings.applicationPackages(), guarded(settings.routes(), health));
		this.tools = new Tools(schedule, groups.ticker(), evidence,
				new Inspector(schedule, evidence, sampler, this.reader, health, this.loops),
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
		Schedule schedule = this.tools.schedule();
		Diagnostics evidence = this.tools.evidence();
		this.pauses.readRunQueue();
		StallCandidate candidate = new StallCandidate(schedule, 0, false, false, this.sampler.isCareful(), new CpuReading(0, 0));
		candidate.account.addPauses(this.pauses.measure(0, true), 0, 0);
		candidate.account.look(new CpuReading(0, 0), evidence.status(self), evidence.cpuNanos(self));
		long length = 2 * schedule.threshold();
		candidate.account.look(new CpuReading(length, length), ThreadStatus.UNKNOWN, 0);
		candidate.asked(length, Cause.CPU, length);
		candidate.add(this.reader.read(self.getStackTrace()), Cause.CPU, 0, length);
		new Judge(new CulpritIds(null), InstantSource.system()).judge("", "", candidate, length, true,
				new CpuReading(length, length));
	}

	/** Fills the JVM's reserve of stack samples. For tests, which want every line. */
	public static void refillSampleBudget() {
		SampleBudget.SHARED.refill();
	}

	/** Returns the time between rounds when nothing is stalled. */
	public long roundNanos() {
		return this.tools.schedule().round();
	}

	/**
	 * Makes one round, and returns the time until the next.
	 * @param lateNanos how much longer than asked the watchdog has just slept
	 */
	public long round(long lateNanos) {
		for (Arrival loop = this.groups.nextArrival(); loop != null; loop = this.groups.nextArrival()) {
			this.loops.add(new LoopTracker(loop, this.tools));
		}
		long roundAt = this.tools.ticker().getAsLong();
		this.active.clear();
		for (Iterator<LoopTracker> loops = this.loops.iterator(); loops.hasNext();) {
			LoopTracker loop = loops.next();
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
		JvmPauses round = this.pauses.measure(lateNanos, !this.active.isEmpty());
		this.sampler.beginRound();
		long wait = roundNanos();
		if (!this.active.isEmpty()) {
			introduceNewThreads();
			// Whoever comes first gets the last samples of the budget, so take turns.
			this.loops.addLast(this.loops.removeFirst());
		}
		for (LoopTracker loop : this.active) {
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
		for (LoopTracker loop : this.active) {
			Thread thread = loop.loop.source().thread();
			if (thread != null && !this.introduced.containsKey(thread)) {
				introduce(1);
				return;
			}
		}
	}

	private void introduce(int attempts) {
		List<Thread> threads = new ArrayList<>();
		for (LoopTracker loop : this.loops) {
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

	record Tools(Schedule schedule, LongSupplier ticker, Diagnostics evidence, Inspector inspector, Judge judge, StallSink sink,
			SelfHealth health) {
	}

}
