package dev.loopmonitor.loop.internal.pool;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.internal.text.Report;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import dev.loopmonitor.loop.source.PoolSource;

/** Follows one pool from reading to reading. Confined to the watchdog. */
final class PoolTracker {

	private static final int STACKS_PER_READING = 5;

	private static final int MAX_STACKS = 40;

	private static final int MAX_HOLDERS = 5;

	/** A pool that is full for less than this has only met a burst. */
	private static final long LOG_AFTER_NANOS = TimeUnit.SECONDS.toNanos(1);

	private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);

	/** The lines of the latest stacks since the pool began to hold tasks up. */
	private final Deque<Site> sites = new ArrayDeque<>();

	private final String name;

	private final StackSampler sampler;

	private final TraceReader reader;

	private final MonitorLog log;

	private boolean full;

	/**
	 * Reactor never moves a task to another thread, so one can wait in a pool with room.
	 */
	private boolean holdsUp;

	private long fullSince;

	private long fullNanos;

	private long readAt;

	private boolean logged;

	private long loggedAt;

	PoolTracker(String name, StackSampler sampler, TraceReader reader, MonitorLog log) {
		this.name = name;
		this.sampler = sampler;
		this.reader = reader;
		this.log = log;
	}

	PoolSnapshot update(PoolSource.Reading reading, long now) {
		if (this.full) {
			this.fullNanos += now - this.readAt;
		}
		else {
			this.fullSince = now;
		}
		if (!this.holdsUp) {
			this.sites.clear();
		}
		this.readAt = now;
		this.full = reading.threadsInUse() >= reading.maxThreads();
		boolean late = reading.longestWaitNanos() >= LOG_AFTER_NANOS;
		this.holdsUp = this.full || late;
		if (this.holdsUp) {
			sample(reading.threads());
		}
		PoolSnapshot pool = new PoolSnapshot(this.name, reading.maxThreads(), reading.threadsInUse(),
				reading.waitingTasks(), Duration.ofNanos(reading.longestWaitNanos()), Duration.ofNanos(this.fullNanos),
				this.holdsUp ? holders() : List.of());
		if ((this.full ? pool.waitingTasks() > 0 && now - this.fullSince >= LOG_AFTER_NANOS : late)
				&& (!this.logged || now - this.loggedAt >= QUIET_NANOS)) {
			this.logged = true;
			this.loggedAt = now;
			write(pool);
		}
		return pool;
	}

	private void sample(List<Thread> inUse) {
		List<Thread> threads = new ArrayList<>(inUse);
		Collections.shuffle(threads);
		for (Thread thread : threads.subList(0, Math.min(threads.size(), STACKS_PER_READING))) {
			this.sampler.sample(thread, this.sampler.mayBeComputing(thread), SampleBudget.Need.REPEAT, () -> true,
					(stack) -> this.reader.read(stack).sites().stream().findFirst().ifPresent(this::add));
		}
	}

	private void add(Site site) {
		if (this.sites.size() == MAX_STACKS) {
			this.sites.removeFirst();
		}
		this.sites.addLast(site);
	}

	private List<PoolSnapshot.Holder> holders() {
		Map<String, List<Site>> byFrame = this.sites.stream().collect(Collectors.groupingBy(Site::frame));
		return byFrame.values()
			.stream()
			.map((same) -> new PoolSnapshot.Holder(same.get(0).frame(), same.get(0).operation(),
					same.size() / (double) this.sites.size(), same.size()))
			.sorted(Comparator.comparingInt(PoolSnapshot.Holder::samples).reversed())
			.limit(MAX_HOLDERS)
			.toList();
	}

	private void write(PoolSnapshot pool) {
		String state = this.full ? " is full: all " + pool.maxThreads() + " thread(s) are in use"
				: " has a thread that is held up";
		Report text = new Report("Pool " + pool.name() + state + ", and " + pool.waitingTasks()
				+ " task(s) wait, the oldest for " + pool.longestWait().toMillis() + " ms");
		for (PoolSnapshot.Holder holder : pool.holders()) {
			text.field("Held by", holder.frame() + ", in " + Math.round(100 * holder.share()) + "% of the stacks");
		}
		text.field("Advice",
				"Blocking is right here. Give slow calls a timeout or a pool of their own, or raise the pool's limit.");
		Map<String, Object> fields = new LinkedHashMap<>();
		fields.put("pool", pool.name());
		fields.put("threadsInUse", pool.threadsInUse());
		fields.put("waitingTasks", pool.waitingTasks());
		fields.put("longestWaitSeconds", pool.longestWait().toNanos() / 1e9);
		this.log.pool(text.toString(), fields);
	}

}
