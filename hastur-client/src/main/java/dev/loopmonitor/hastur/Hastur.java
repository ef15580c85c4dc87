package dev.loopmonitor.hastur;

import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;

import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A client for a Hastur agent. {@link HasturScope} has the calls that send.
 *
 * <pre>{@code
 * try (Hastur hastur = Hastur.builder().appName("shop").build()) {
 *     hastur.counter("orders");
 * }
 * }</pre>
 *
 * Any thread may call any method. Only {@link #start}, {@link #stop}, {@link #flush},
 * {@link #suspend}, {@link #sendProcessTimes} and {@link #close} can wait, so keep those
 * off event loops.
 * <p>
 * One daemon thread, which sleeps while idle, owns the one socket. Each thread's messages
 * keep their order. When the bounded queue is full, new messages are dropped and counted.
 * What is queued when the JVM exits is still sent, within a time limit.
 */
public final class Hastur extends HasturScope implements AutoCloseable {

	static final String VERSION = ProcessInfo.clientVersion();

	private final Object lifecycle = new Object();

	private final LongAdder taskFailures = new LongAdder();

	private final Duration flushTimeout;

	private final Thread exitHook;

	private volatile boolean started;

	private volatile @Nullable Scheduler scheduler;

	private boolean sendsCpuTimes;

	Hastur(MessageDispatcher dispatcher, Duration flushTimeout) {
		super(dispatcher, Labels.NONE, MessageDispatcher.NOW);
		this.flushTimeout = flushTimeout;
		this.exitHook = new Thread(null, () -> {
			dispatcher.queue.resume();
			dispatcher.queue.flush(flushTimeout);
		}, "hastur-exit", 0, false);
		try {
			Runtime.getRuntime().addShutdownHook(this.exitHook);
		}
		catch (IllegalStateException ex) {
			// Made during shutdown, so it is for the caller to flush.
		}
	}

	/** Returns a builder whose defaults send to 127.0.0.1:8125. */
	public static HasturBuilder builder() {
		return new HasturBuilder();
	}

	/** Returns the {@code app} label. */
	public String appName() {
		return this.dispatcher.identity().app();
	}

	/**
	 * Changes the {@code app} label. After {@link #start} the process is registered under
	 * the old name, so a warning goes to standard error and out as a {@code log}.
	 */
	public void setAppName(String name) {
		String old = this.dispatcher.identity.getAndUpdate((identity) -> identity.withApp(name)).app();
		if (this.started && !old.equals(name)) {
			post(Kind.WARNING, null, Body.of(String.join("", "The Hastur app name changed from \"", old, "\" to \"",
					name, "\" after the process was registered"), Map.of()));
		}
	}

	/** Returns what goes before every name. */
	public String prefix() {
		return this.dispatcher.identity().prefix();
	}

	/** Sets what goes before every name, with no separator. Null clears it. */
	public void setPrefix(@Nullable String prefix) {
		this.dispatcher.identity.updateAndGet((identity) -> identity.withPrefix(prefix));
	}

	/** Returns the labels that were added for every message. */
	public Map<String, @Nullable Object> defaultLabels() {
		return this.dispatcher.identity().defaults();
	}

	/**
	 * Adds labels to every later message. They yield to {@code pid}, {@code tid} and
	 * {@code app}, and to a call's own.
	 * @throws IllegalArgumentException if they could never be sent
	 */
	public void addDefaultLabels(Map<String, ?> labels) {
		this.dispatcher.identity.updateAndGet((identity) -> identity.plusDefaults(labels));
	}

	/** Removes default labels. Unknown names and the automatic three are ignored. */
	public void removeDefaultLabels(String... names) {
		this.dispatcher.identity.updateAndGet((identity) -> identity.minusDefaults(Arrays.asList(names)));
	}

	/** Removes all default labels but the automatic three. */
	public void resetDefaultLabels() {
		this.dispatcher.identity.updateAndGet(Identity::withoutDefaults);
	}

	/** Returns the clock that stamps messages and drives the scheduler. */
	public Clock clock() {
		return this.dispatcher.clock();
	}

	/**
	 * Registers the process and starts the scheduler. That sends a heartbeat named
	 * {@code process_heartbeat} at once and every minute, and lists the loaded libraries
	 * once. Calling this again only starts what is not yet running.
	 * @throws IllegalStateException if the client is closed
	 */
	public void start(StartOption... options) {
		List<StartOption> chosen = List.of(options);
		if (chosen.contains(StartOption.NO_SCHEDULER) && chosen.contains(StartOption.PROCESS_TIMES)) {
			throw new IllegalArgumentException("PROCESS_TIMES needs the scheduler, so leave out NO_SCHEDULER");
		}
		synchronized (this.lifecycle) {
			if (this.dispatcher.queue.isClosed()) {
				throw new IllegalStateException("This Hastur client is closed");
			}
			if (!this.started) {
				this.started = true;
				registerProcess();
			}
			if (!chosen.contains(StartOption.NO_SCHEDULER)) {
				Scheduler running = (this.scheduler != null) ? this.scheduler : startScheduler();
				if (chosen.contains(StartOption.PROCESS_TIMES) && !this.sendsCpuTimes) {
					this.sendsCpuTimes = true;
					running.soon(this::sendProcessTimes);
					running.every(Duration.ofSeconds(5), this::sendProcessTimesUnlessSuspended);
				}
			}
		}
	}

	/** Reading them opens a file. They are totals, so the next reading misses nothing. */
	private void sendProcessTimesUnlessSuspended() {
		if (!this.dispatcher.queue.isSuspended()) {
			sendProcessTimes();
		}
	}

	private Scheduler startScheduler() {
		Scheduler fresh = new Scheduler(clock(), this.taskFailures);
		Runnable heartbeat = () -> heartbeat("process_heartbeat");
		heartbeat.run();
		fresh.every(Duration.ofMinutes(1), heartbeat);
		fresh.soon(() -> ProcessInfo.sendLibraries(this));
		fresh.start();
		this.scheduler = fresh;
		return fresh;
	}

	/**
	 * Runs a task on the scheduler's thread, from its period's next turn on. What it
	 * throws is counted and logged, and ends nothing.
	 * @param period 5 seconds, a minute, an hour or a day
	 * @throws IllegalArgumentException for any other period
	 * @throws IllegalStateException if the scheduler is not running
	 */
	public void every(Duration period, Runnable task) {
		Scheduler running = this.scheduler;
		if (running == null) {
			throw new IllegalStateException("The Hastur scheduler is not running. Call start() before every()");
		}
		running.every(period, Objects.requireNonNull(task, "task"));
	}

	/** Tells whether the scheduler is running. */
	public boolean isSchedulerRunning() {
		return this.scheduler != null;
	}

	/**
	 * Sends the process's CPU seconds as the gauges {@code hastur.process.utime},
	 * {@code .stime}, {@code .cutime} and {@code .cstime}. Outside Linux only their sum
	 * for this process is known, and goes as {@code hastur.process.cputime}.
	 */
	public void sendProcessTimes() {
		ProcessInfo.sendCpuTimes(this, ProcessInfo.STAT);
	}

	/** Ends the scheduler and forgets its tasks. Messages can still be sent. */
	public void stop() {
		Scheduler running;
		synchronized (this.lifecycle) {
			running = this.scheduler;
			this.scheduler = null;
			this.started = false;
			this.sendsCpuTimes = false;
		}
		if (running != null) {
			running.stop(this.flushTimeout);
		}
	}

	/**
	 * Sends what is queued, within the configured time limit, and closes the socket, as a
	 * checkpoint of the process needs. Later messages wait in the queue, with their own
	 * timestamps, for {@link #resume}, {@link #close} or the JVM's exit.
	 * @return false if time ran out, and the socket may still be open
	 * @since 0.2.0
	 */
	public boolean suspend() {
		return this.dispatcher.queue.suspend(this.flushTimeout);
	}

	/**
	 * Sends again after {@link #suspend}, beginning with the messages that have waited.
	 * @since 0.2.0
	 */
	public void resume() {
		this.dispatcher.queue.resume();
	}

	/** Waits as {@link #flush(Duration)} does, within the configured time limit. */
	public boolean flush() {
		return flush(this.flushTimeout);
	}

	/**
	 * Waits until the sender has dealt with every message queued before this call.
	 * @return false if time ran out, or messages wait for {@link #resume}
	 */
	public boolean flush(Duration limit) {
		return this.dispatcher.queue.flush(limit);
	}

	/** Returns the counts of what has gone wrong so far. */
	public HasturLosses losses() {
		return new HasturLosses(this.dispatcher.overflowed(), this.dispatcher.sender.unsent(),
				this.taskFailures.sum() + this.dispatcher.queue.failures(), this.dispatcher.sender.lastFailure());
	}

	/**
	 * Stops the scheduler, sends what is queued within the configured time limit, and
	 * closes the socket. Later messages are dropped and counted.
	 */
	@Override
	public void close() {
		long start = System.nanoTime();
		stop();
		// A stuck task must not use up all the time that the queued messages have.
		Duration left = this.flushTimeout.minusNanos(System.nanoTime() - start);
		Duration least = this.flushTimeout.dividedBy(4);
		boolean open = !this.dispatcher.queue.isClosed();
		if (!this.dispatcher.queue.close((left.compareTo(least) > 0) ? left : least) && open) {
			LoggerFactory.getLogger(Hastur.class)
				.warn("Gave up on the queued Hastur messages after {} ms", this.flushTimeout.toMillis());
		}
		try {
			Runtime.getRuntime().removeShutdownHook(this.exitHook);
		}
		catch (IllegalStateException ex) {
			// The JVM is exiting, and the hook finds nothing to do.
		}
	}

	/** Changes what {@link Hastur#start} does. */
	public enum StartOption {

		/** Only registers the process: no scheduler, heartbeat or {@code every}. */
		NO_SCHEDULER,

		/** Also calls {@link Hastur#sendProcessTimes()}, at once and every 5 seconds. */
		PROCESS_TIMES

	}

}
