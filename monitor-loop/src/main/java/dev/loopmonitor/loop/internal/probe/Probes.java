package dev.loopmonitor.loop.internal.probe;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.source.SpanSource;
import dev.loopmonitor.loop.source.TimedExecutors;
import org.jspecify.annotations.Nullable;

/** The loops that one monitor probes. Not for loop threads. */
public final class Probes {

	/** An executor that keeps its first probe waiting this long is listed unnamed. */
	private static final long INTRODUCTION_NANOS = TimeUnit.SECONDS.toNanos(1);

	private final IdentityHashMap<Executor, Entry> entries = new IdentityHashMap<>();

	private final GroupRegistry groups;

	private final MonitorLog log;

	public Probes(GroupRegistry groups, MonitorLog log) {
		this.groups = groups;

		this.log = log;
	}

	/**
	 * Watches each of a group's loops that is not watched yet: by its own spans if it
	 * times them, and else with a probe.
	 * @param name the group's name, or null to take one from its threads
	 * @param kind what the probed threads are for
	 * @param loops the loops
	 */
	public synchronized Subscription watch(@Nullable String name, GroupKind kind, Iterable<? extends Executor> loops) {

		List<ProbedLoop> added = new ArrayList<>();
		for (Executor loop : loops) {
			SpanSource source = TimedExecutors.sourceOf(loop);
			if (source != null) {
				this.groups.attach(source);
			}
			else if (!this.entries.containsKey(loop) && hasRoom()) {
				if (name != null && added.isEmpty()) {
					// The group is listed at once, although its loops may have no threads
					// yet.
					this.groups.probed(name, kind);
				}
				ProbedLoop probe = new ProbedLoop(new ForeignLoop(loop), this.groups.ticker(),
						this.groups.thresholdNanos());
				this.entries.put(loop, new Entry(probe, name, kind));
				added.add(probe);
				this.groups.signal().raise();
			}
		}
		return () -> release(added);
	}

	/** Has another monitor probe the loops that this one probes now. */
	public synchronized void shareWith(Probes other) {
		this.entries.forEach((loop, entry) -> other.watch(entry.name, entry.kind, List.of(loop)));
	}

	private boolean hasRoom() {
		boolean room = this.entries.size() < GroupRegistry.MAX_LOOPS;
		this.log.health().dropped(Drop.LOOPS, room ? 0 : 1);
		return room;
	}

	private synchronized void release(List<ProbedLoop> probes) {
		probes.forEach(ProbedLoop::release);
		this.entries.values().removeIf((entry) -> entry.probe.isRetired());
	}

	/** Tells whether no loop is probed, or will be once it has a thread. */
	public synchronized boolean isEmpty() {
		return this.entries.isEmpty();
	}

	/** Sends the probes that are due. Only the watchdog calls it. */
	public synchronized void send(Diagnostics diagnostics) {
		if (this.entries.isEmpty()) {
			return;
		}
		for (Iterator<Entry> entries = this.entries.values().iterator(); entries.hasNext();) {
			Entry entry = entries.next();
			try {
				if (entry.listed || list(entry)) {
					entry.probe.send(diagnostics, this.log.health());
				}
			}
			catch (RuntimeException ex) {
				entry.probe.release();
				this.log.health().failed(Fault.WATCHDOG, ex);
			}
			if (entry.probe.isRetired()) {
				entries.remove();
			}
		}
	}

	/** Lists a loop under its thread's name, and returns false while it has no thread. */
	private boolean list(Entry entry) {
		ProbedLoop probe = entry.probe;
		ForeignLoop loop = probe.loop();
		if (loop.isShuttingDown()) {
			probe.release();
			return false;
		}
		if (loop.knowsItsThread() && !loop.runsOn(null)) {
			Threads.all().stream().filter(loop::runsOn).findAny().ifPresent(probe::found);
		}
		Thread thread = probe.thread();
		if (thread == null && probe.lagNanos(INTRODUCTION_NANOS) < INTRODUCTION_NANOS) {
			// Any other executor shows its thread by running the probe.
			return !loop.knowsItsThread();
		}
		String name = (thread != null) ? thread.getName() : "unknown";
		WatchedGroup group = this.groups.probed((entry.name != null) ? entry.name : Text.stem(name), entry.kind);
		if (group.isUnused()) {
			this.log.info("Watching " + ((entry.kind == GroupKind.SCHEDULER) ? "scheduler " : "event loop group ")
					+ group.name() + " in probe mode: it has lag, stalls and culprits, but no span histogram.");
		}
		this.groups.add(group, name, probe);
		entry.listed = true;
		return true;
	}

	/** Tells whether a thread belongs to a loop that has only just started. */
	synchronized boolean awaits(Thread thread) {
		return this.entries.values().stream().anyMatch((entry) -> !entry.listed && entry.probe.loop().runsOn(thread));
	}

	private static final class Entry {

		final ProbedLoop probe;

		final @Nullable String name;

		final GroupKind kind;

		boolean listed;

		Entry(ProbedLoop probe, @Nullable String name, GroupKind kind) {
			this.kind = kind;
			this.probe = probe;
			this.name = name;
		}

	}

}
