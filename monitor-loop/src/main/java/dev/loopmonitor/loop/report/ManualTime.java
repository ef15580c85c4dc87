package dev.loopmonitor.loop.report;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A clock and report timer for tests, which moves only when told to. Any thread may read
 * it and call {@link #spend}; one thread at a time may call {@link #advance}.
 */
public final class ManualTime implements InstantSource, ReportTimer {

	private final Instant start;

	private final AtomicLong nanos = new AtomicLong();

	private final List<Task> tasks = new CopyOnWriteArrayList<>();

	public ManualTime(Instant start) {
		this.start = start;
	}

	/** Moves time on and makes no report. Call it in a task to give its span a length. */
	public void spend(Duration time) {
		if (time.isNegative()) {
			throw new IllegalArgumentException("Time cannot go back, but was asked to move by " + time);
		}
		this.nanos.addAndGet(time.toNanos());
	}

	/** Moves time on, and makes each report that falls due on the calling thread. */
	public void advance(Duration time) {
		if (time.isNegative()) {
			throw new IllegalArgumentException("Time cannot go back, but was asked to move by " + time);
		}
		long target = nanoTime() + time.toNanos();
		for (Optional<Task> due = firstDue(target); due.isPresent(); due = firstDue(target)) {
			Task task = due.get();
			task.dueNanos = this.nanos.accumulateAndGet(task.dueNanos, Math::max) + task.intervalNanos;
			task.action.run();
		}
		this.nanos.accumulateAndGet(target, Math::max);
	}

	private Optional<Task> firstDue(long limit) {
		return this.tasks.stream()
			.filter((task) -> task.dueNanos <= limit)
			.min(Comparator.comparingLong((task) -> task.dueNanos));
	}

	/** Returns the nanoseconds since the start. */
	public long nanoTime() {
		return this.nanos.get();
	}

	@Override
	public Instant instant() {
		return this.start.plusNanos(nanoTime());
	}

	@Override
	public Subscription every(Duration interval, Runnable task) {
		Task entry = new Task(Limits.positive("interval", interval).toNanos(), task, nanoTime());
		this.tasks.add(entry);
		return () -> this.tasks.remove(entry);
	}

	private static final class Task {

		final long intervalNanos;

		final Runnable action;

		volatile long dueNanos;

		Task(long intervalNanos, Runnable action, long nowNanos) {
			this.intervalNanos = intervalNanos;
			this.action = action;
			this.dueNanos = nowNanos + intervalNanos;
		}

	}

}
