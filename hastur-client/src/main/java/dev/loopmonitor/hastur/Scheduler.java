package dev.loopmonitor.hastur;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

import dev.loopmonitor.support.Throttle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs tasks at four fixed periods on one daemon thread, which looks at the clock once a
 * second. Any thread may add a task without waiting. A stopped scheduler is not reused.
 */
final class Scheduler {

	static final int MAX_TASKS = 10_000;

	private static final Logger logger = LoggerFactory.getLogger(Hastur.class);

	private static final long CHECK_NANOS = 1_000_000_000;

	private final Queue<Runnable> once = new ConcurrentLinkedQueue<>();

	private final AtomicInteger taskCount = new AtomicInteger();

	private final Throttle warnings = new Throttle();

	private final Clock clock;

	private final LongAdder failures;

	private final List<Period> periods;

	private final Thread thread = new Thread(null, this::run, "hastur-scheduler", 0, false);

	private volatile boolean stopped;

	Scheduler(Clock clock, LongAdder failures) {
		this.clock = clock;
		this.failures = failures;
		Instant now = clock.instant();
		this.periods = Stream.of(Duration.ofSeconds(5), Duration.ofMinutes(1), Duration.ofHours(1), Duration.ofDays(1))
			.map((length) -> new Period(length, now))
			.toList();
		this.thread.setDaemon(true);
	}

	void start() {
		this.thread.start();
	}

	void every(Duration length, Runnable task) {
		for (Period period : this.periods) {
			if (period.length.equals(length)) {
				if (this.taskCount.getAndUpdate((count) -> Math.min(count + 1, MAX_TASKS)) == MAX_TASKS) {
					throw new IllegalStateException(
							"The scheduler holds " + MAX_TASKS + " tasks already. Add each task once, not per request");
				}
				period.tasks.add(task);
				return;
			}
		}
		throw new IllegalArgumentException("A period is 5 seconds, a minute, an hour or a day, not " + length);
	}

	/** Runs a task once, as soon as the thread is free. */
	void soon(Runnable task) {
		this.once.add(task);
		LockSupport.unpark(this.thread);
	}

	/** Interrupts a task that is running, and waits for it within the limit. */
	void stop(Duration limit) {
		this.stopped = true;
		if (Thread.currentThread() == this.thread) {
			return;
		}
		this.thread.interrupt();
		try {
			this.thread.join(Math.max(1, limit.toMillis()));
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	private void run() {
		Runnable check = this::check;
		while (!this.stopped) {
			try {
				guarded(check);
			}
			catch (Throwable ex) {
				// The heap is full, or the log threw. The next check may succeed.
				LockSupport.parkNanos(this, CHECK_NANOS);
			}
			// A task that leaves the flag set would turn the pause into a spin.
			Thread.interrupted();
			if (!this.stopped && this.once.isEmpty()) {
				LockSupport.parkNanos(this, CHECK_NANOS);
			}
		}
	}

	/** Runs whatever is due. */
	void check() {
		for (Runnable task = this.once.poll(); task != null; task = this.once.poll()) {
			guarded(task);
		}
		Instant now = this.clock.instant();
		for (Period period : this.periods) {
			if (period.takeTurn(now)) {
				List.copyOf(period.tasks).forEach(this::guarded);
			}
		}
	}

	private void guarded(Runnable task) {
		try {
			Thread.interrupted();
			if (!this.stopped) {
				task.run();
			}
		}
		catch (Throwable ex) {
			this.failures.increment();
			if (!this.stopped && this.warnings.allows()) {
				logger.warn("A scheduled Hastur task failed. It stays scheduled", ex);
			}
		}
	}

	private static final class Period {

		final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

		final Duration length;

		private Instant last;

		Period(Duration length, Instant start) {
			this.length = length;
			this.last = start;
		}

		/** Keeps to the grid that began at the start, and makes up for no missed turn. */
		boolean takeTurn(Instant now) {
			if (now.isBefore(this.last)) {
				this.last = now;
			}
			long turns = Duration.between(this.last, now).dividedBy(this.length);
			this.last = this.last.plus(this.length.multipliedBy(turns));
			return turns > 0;
		}

	}

}
