package dev.loopmonitor.loop.internal;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.Workers;
import dev.loopmonitor.loop.internal.interval.Time;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.pool.PoolWatch;
import dev.loopmonitor.loop.internal.probe.DiscoveryQueue;
import dev.loopmonitor.loop.internal.probe.Probes;
import dev.loopmonitor.loop.internal.probe.UnwatchedScan;
import dev.loopmonitor.loop.internal.profile.ProfileHistory;
import dev.loopmonitor.loop.internal.publish.StallPublisher;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.internal.watchdog.ReadingSchedule;
import dev.loopmonitor.loop.internal.watchdog.Watchdog;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.Unwatched;
import org.jspecify.annotations.Nullable;

/** The watchdog's thread: its rounds, its probes and its slower chores. */
final class WatchdogThread implements Runnable {

	private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);

	private static final int SECONDS_PER_SCAN = 10;

	final Probes probes;

	final DiscoveryQueue discoveries = new DiscoveryQueue();

	final UnwatchedScan unwatched;

	final PoolWatch pools;

	private final AtomicBoolean flushWanted = new AtomicBoolean();

	private final AtomicLong rounds = new AtomicLong();

	private final AtomicReference<State> state = new AtomicReference<>(State.WATCHING);

	private final Thread thread = Workers.daemon("loopmonitor-watchdog", this);

	private final MonitorSettings settings;

	private final Tuning tuning;

	private final GroupRegistry groups;

	private final StallPublisher publisher;

	private final MonitorLog log;

	private final Diagnostics diagnostics;

	private final Watchdog watchdog;

	private final ReadingSchedule readings = new ReadingSchedule();

	private long secondEndedAt = System.nanoTime();

	private long secondsSinceScan;

	private long readAt;

	/** When the last round ended, or the sleep after it is due to. */
	private volatile long silentFrom = System.nanoTime();

	private volatile boolean stopping;

	WatchdogThread(MonitorSettings settings, Tuning tuning, @Nullable ProfileHistory profile, GroupRegistry groups,
			StallPublisher publisher, TraceReader traces, Workers workers, MonitorLog log, Diagnostics diagnostics) {
		this.settings = settings;
		this.readAt = settings.time().nanos();
		this.tuning = tuning;
		this.groups = groups;
		this.publisher = publisher;
		this.log = log;
		this.diagnostics = diagnostics;
		this.probes = new Probes(groups, log);
		this.unwatched = new UnwatchedScan(groups, this.probes);
		StackSampler sampler = new StackSampler(settings.sampling(), SampleBudget.SHARED, diagnostics, workers, log);
		this.pools = new PoolWatch(sampler, traces, log);
		this.watchdog = new Watchdog(groups, diagnostics, sampler, traces, profile, new SplittableRandom(),
				settings.time().clock(), log.health(), publisher);
	}

	void start() {
		this.thread.start();
	}

	@Override
	public void run() {
		try {
			this.watchdog.warmUp();
		}
		catch (Throwable ex) {
			this.log.health().failed(Fault.WATCHDOG, ex);
		}
		long worked = 0;
		long late = 0;
		boolean last = false;
		while (!last) {
			last = this.stopping;
			long start = System.nanoTime();
			long wait = this.watchdog.roundNanos();
			try {
				wait = round(worked, late, last);
			}
			catch (Throwable ex) {
				this.log.health().failed(Fault.WATCHDOG, ex);
			}
			this.rounds.incrementAndGet();
			worked = System.nanoTime() - start;
			late = this.state.compareAndSet(State.SUSPENDING, State.SUSPENDED) ? awaitResume() : sleep(wait);
		}
	}

	private long round(long worked, long late, boolean last) {
		this.discoveries.drainTo(this.probes);
		this.probes.send(this.diagnostics);
		long wait = this.watchdog.round(worked, late, this.tuning.values().profileRate());
		if (this.groups.takeChange()) {
			this.publisher.changes().publish(true);
		}
		long now = System.nanoTime();
		this.silentFrom = now;
		boolean flush = this.flushWanted.getAndSet(false);
		if (flush || last) {
			this.watchdog.closeEnded();
		}
		if (flush) {
			this.watchdog.measure();
			this.publisher.flush();
		}
		if (last) {
			this.publisher.limiter().summariseAll(this.settings.time().nanos());
			return wait;
		}
		long seconds = (now - this.secondEndedAt) / SECOND_NANOS;
		boolean readingsDue = this.readings.isDue(this.watchdog.maySleep(), seconds);
		if (readingsDue || seconds > 0) {
			this.secondEndedAt = now;
			if (readingsDue) {
				takeReadings();
			}
			doChores(seconds);
		}
		return wait;
	}

	/** Waits for the next round, and returns how late it is. */
	private long sleep(long nanos) {
		long now = System.nanoTime();
		// A pool can fill while the loops are idle, and cannot signal.
		int seconds = this.pools.pools().isEmpty() ? this.readings.secondsOfSleep() : 1;
		long untilChores = this.secondEndedAt + seconds * SECOND_NANOS - now;
		// A probed loop cannot signal, so only rounds can find its stalls.
		if (untilChores > nanos && this.probes.isEmpty() && this.watchdog.beginSleep(untilChores)) {
			this.silentFrom = now + untilChores;
			long late = park(this.groups.signal(), untilChores);
			this.watchdog.endSleep();
			return late;
		}
		return park(this, nanos);
	}

	private long park(Object blocker, long nanos) {
		long deadline = System.nanoTime() + nanos;
		// An interrupt that stayed set would turn the sleep into a spin.
		Thread.interrupted();
		if (!this.stopping) {
			LockSupport.parkNanos(blocker, nanos);
		}
		return Math.max(0, System.nanoTime() - deadline);
	}

	/**
	 * Returns the gap as lateness, so that no code is blamed for a span that crosses it.
	 */
	private long awaitResume() {
		long start = System.nanoTime();
		while (this.state.get() == State.SUSPENDED && !this.stopping) {
			Thread.interrupted();
			LockSupport.park(this);
		}
		long gap = System.nanoTime() - start;
		this.watchdog.skip(gap);
		return gap;
	}

	/** Waits until the thread has ended its round and parked. */
	boolean suspend(Duration patience) {
		this.state.compareAndSet(State.WATCHING, State.SUSPENDING);
		long start = System.nanoTime();
		while (this.state.get() == State.SUSPENDING && this.thread.isAlive()) {
			if (System.nanoTime() - start > patience.toNanos()) {
				return false;
			}
			LockSupport.unpark(this.thread);
			LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
		}
		return true;
	}

	void resume() {
		if (this.state.get() == State.SUSPENDED) {
			this.silentFrom = System.nanoTime();
		}
		if (this.state.getAndSet(State.WATCHING) == State.SUSPENDED) {
			LockSupport.unpark(this.thread);
		}
	}

	/** Does what is due even while the loops are idle. */
	private void doChores(long seconds) {
		if (this.pools.update(this.settings.time().nanos())) {
			this.publisher.changes().publish(true);
		}
		this.publisher.flush();
		this.secondsSinceScan += seconds;
		if (this.secondsSinceScan >= SECONDS_PER_SCAN) {
			this.secondsSinceScan = 0;
			for (Unwatched loops : this.unwatched.news()) {
				this.log.info("Not watching the threads named " + loops.name() + ". " + loops.reason() + " "
						+ loops.advice());
			}
		}
	}

	private void takeReadings() {
		Time time = this.settings.time();
		long now = time.nanos();
		// A ticker that a test steps may have moved less.
		long skipped = Math.min(this.readings.takeSkippedSeconds() * SECOND_NANOS, now - this.readAt);
		this.readAt = now;
		this.watchdog.everySecond();
		for (WatchedGroup group : this.groups.all()) {
			if (skipped > 0) {
				group.liveSlots().forEach((slot) -> slot.skipReadings(skipped));
			}
			GroupSnapshot.Skew skew = group.takeReadings(now, time.clock(), this.settings.skewAfter().toNanos());
			if (skew != null) {
				this.log.info("Event loop " + skew.loop() + " has carried " + Math.round(100 * skew.share())
						+ "% of the work of group " + group.name() + " since " + skew.since()
						+ ". Look for one busy connection, or for a client whose connections share a loop.");
			}
		}
	}

	/** Returns the time since the watchdog last finished a round, but for its sleep. */
	long silenceNanos() {
		return (this.state.get() != State.SUSPENDED) ? Math.max(0, System.nanoTime() - this.silentFrom) : 0;
	}

	/** Waits until a whole round has run and the listeners have had what it found. */
	boolean catchUp(Duration timeout) throws InterruptedException {
		long deadline = System.nanoTime() + timeout.toNanos();
		long wanted = this.rounds.get() + 2;
		while (this.rounds.get() < wanted || !this.publisher.isIdle()) {
			if (this.stopping || this.state.get() == State.SUSPENDED || System.nanoTime() - deadline > 0) {
				return false;
			}
			if (this.rounds.get() < wanted) {
				this.flushWanted.set(true);
				LockSupport.unpark(this.thread);
			}
			Thread.sleep(1);
		}
		return true;
	}

	void stop(Duration patience) {
		this.stopping = true;
		LockSupport.unpark(this.thread);
		try {
			this.thread.join(patience.toMillis());
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	private enum State {

		WATCHING, SUSPENDING, SUSPENDED

	}

}
