package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.profile.ProfileHistory;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.internal.publish.StallSink;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.recording.WakeUpSignal;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Stall;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A watchdog on scripted evidence. The test's own thread plays the loop, so its stack is
 * the one that gets sampled.
 */
final class ScriptedWatchdog implements Diagnostics, StallSink {

	private static final long MILLI = 1_000_000;

	final List<Stall> closed = new ArrayList<>();

	final List<Stall> open = new ArrayList<>();

	final MonitorLog log = new MonitorLog(Runnable::run);

	final GroupRegistry groups = new GroupRegistry(this::readClock, 50 * MILLI, 1000 * MILLI, this.log.health(),
			new WakeUpSignal(() -> this.now));

	final SpanRecorder loop;

	final SampleBudget budget = new SampleBudget(this::readClockForAStack);

	private final StackSampler sampler = new StackSampler(true, this.budget, this, this::help, this.log);

	final ProfileHistory profile;

	private final Watchdog watchdog;

	boolean hasCpuClock = true;

	boolean hasRunQueue = true;

	double stolenPerCpu;

	boolean serialCollector;

	Runnable afterNextClockRead;

	boolean wakesBeforeEachStack;

	ThreadStatus otherThreads = ThreadStatus.of(Activity.WAITING);

	private long now;

	private long cpu;

	private boolean onCpu;

	private long gc;

	private long loopRunQueue;

	private long measuredAt;

	private long throttled;

	private long classes;

	private long runQueue;

	private final ReadingSchedule readings = new ReadingSchedule();

	private long nextRound;

	boolean asleep;

	int rounds;

	private boolean inCountedLoop;

	private Runnable waitingHelper;

	private long nextCpuReading = -1;

	private ThreadStatus status = ThreadStatus.of(Activity.IO);

	ScriptedWatchdog() {
		this(false);
	}

	ScriptedWatchdog(boolean profiling) {
		this(profiling, GroupKind.EVENT_LOOP);
	}

	ScriptedWatchdog(boolean profiling, GroupKind kind) {
		RecorderGroup recorders = (kind == GroupKind.EVENT_LOOP) ? this.groups.recorders("shop")
				: new RecorderGroup("shop", kind, this.groups.ticker());
		this.groups.attach(recorders);
		this.loop = recorders.newWriter("shop-1", "test");
		this.profile = profiling ? new ProfileHistory(Duration.ofMinutes(2), Set.of(), this.log, () -> {
		}, 0) : null;
		this.watchdog = new Watchdog(this.groups, this, this.sampler,
				new TraceReader(List.of("shop"), (type, method) -> method.equals("checkout") ? "POST /checkout" : null,
						getClass().getClassLoader()),
				this.profile, new SplittableRandom(1), () -> Instant.EPOCH.plusNanos(this.now), this.log.health(),
				this);
		this.loop.started();
		this.watchdog.everySecond();
		pass(60, 0, Activity.IO);
	}

	private long readClock() {

		long now = this.now;
		Runnable action = this.afterNextClockRead;
		this.afterNextClockRead = null;
		if (action != null) {
			action.run();
		}
		return now;
	}

	private long readClockForAStack() {
		this.cpu += this.wakesBeforeEachStack ? 10_000 : 0;
		return this.now;
	}

	/** Runs some code as one span, and then lets the loop sleep. */
	Stall stall(Runnable code) {
		this.closed.clear();
		this.loop.next();
		code.run();
		sleep();
		assertThat(this.closed).hasSize(1);
		return this.closed.get(0);
	}

	void sleep() {
		this.loop.idle();
		pass(60, 0, Activity.IO);
	}

	void compute(long millis) {
		pass(millis, 1, Activity.RUNNABLE);
	}

	/** Computes without a safepoint. A request for a stack waits until the end. */
	void countedLoop(long millis) {
		countedLoop(millis, 1);
	}

	/** Computes while the helper waits for the counted loop of another thread. */
	void computeBehindACountedLoop(long millis) {
		this.inCountedLoop = true;
		Thread other = new Thread(() -> {
		});
		this.sampler.sample(other, true, SampleBudget.Need.NEW_LOOP, () -> true, (stack) -> {
		});
		countedLoop(millis);
	}

	void countedLoop(long millis, double cpuShare) {
		this.inCountedLoop = true;
		pass(millis, cpuShare, Activity.RUNNABLE);
		this.inCountedLoop = false;
		if (this.waitingHelper != null) {
			this.waitingHelper.run();
			this.waitingHelper = null;
		}
	}

	private void help(Runnable task) {
		long asked = this.cpu;
		Runnable work = () -> {
			this.nextCpuReading = asked;
			CompletableFuture.runAsync(task, (job) -> new Thread(job).start()).join();
		};
		if (this.inCountedLoop) {
			this.waitingHelper = work;
		}
		else {
			work.run();
		}
	}

	void loadClasses(long millis) {
		for (int i = 0; i < millis; i++) {
			this.classes++;
			compute(1);
		}
	}

	void block(long millis, Activity how) {
		pass(millis, 0, how);
	}

	void pass(long millis, double cpuShare, Activity activity) {
		pass(millis, cpuShare, ThreadStatus.of(activity));
	}

	void pass(long millis, double cpuShare, ThreadStatus status) {
		this.status = status;
		this.onCpu = this.profile != null && cpuShare > 0;
		for (int i = 0; i < millis; i++) {
			if (this.now >= this.nextRound || (this.asleep && !this.groups.signal().isArmed())) {
				round();
			}
			this.now += MILLI;
			this.cpu += Math.round(cpuShare * MILLI);
			this.loopRunQueue += (status.activity() == Activity.RUNNABLE) ? MILLI - Math.round(cpuShare * MILLI) : 0;
		}
	}

	/** Does what the watchdog's thread does between two waits. */
	private void round() {
		if (this.asleep) {
			this.asleep = false;
			this.nextRound = Math.min(this.nextRound, this.now);
			this.watchdog.endSleep();
		}
		this.rounds++;
		long wait = this.watchdog.round(0, Math.max(0, this.now - this.nextRound), 10);
		long seconds = (this.now - this.measuredAt) / (1000 * MILLI);
		if (this.readings.isDue(this.watchdog.maySleep(), seconds)) {
			long skipped = this.readings.takeSkippedSeconds() * 1000 * MILLI;
			this.groups.all().forEach((group) -> group.liveSlots().forEach((slot) -> slot.skipReadings(skipped)));
			measure();
		}
		else if (seconds > 0) {
			this.measuredAt = this.now;
		}
		long untilChores = this.measuredAt + this.readings.secondsOfSleep() * (1000 * MILLI) - this.now;
		this.asleep = untilChores > wait && this.watchdog.beginSleep(untilChores);
		this.nextRound = this.now + (this.asleep ? untilChores : wait);
	}

	/** Stops the loop and the watchdog alike. */
	void pause(long millis) {
		this.now += millis * MILLI;
	}

	void collect(long millis) {
		pause(millis);
		this.gc += millis * MILLI;
	}

	/** Keeps the watchdog from the CPU, while the loop goes on as given. */
	void starveWatchdog(long millis, double loopCpuShare) {
		pause(millis);
		this.runQueue += millis * MILLI;
		this.cpu += Math.round(loopCpuShare * millis * MILLI);
	}

	/**
	 * Stops the process for lack of quota, which the kernel counts for each of two CPUs.
	 */
	void throttle(long millis) {
		starveWatchdog(millis, 0);
		this.throttled += 2 * millis * MILLI;
	}

	void measure() {
		this.measuredAt = this.now;
		this.watchdog.measure();
		this.groups.all().forEach((group) -> group.takeReadings(this.now, () -> Instant.EPOCH, Long.MAX_VALUE));
	}

	Profile profile() {
		measure();
		return this.profile.recent(Instant.EPOCH.plusNanos(this.now), this.now);
	}

	LoopSlot slot() {
		return this.groups.all().get(0).loops().get(0);
	}

	@Override
	public void open(AttributedStall attributed) {
		this.open.add(attributed.stall());
	}

	@Override
	public void withdrawn(Stall stall) {
		this.open.removeIf((earlier) -> earlier.sequence() == stall.sequence());
	}

	@Override
	public void ended(AttributedStall attributed) {
	}

	@Override
	public void closed(WatchedGroup group, AttributedStall attributed) {
		this.closed.add(attributed.stall());
	}

	@Override
	public void introduce(Collection<Thread> threads) {
	}

	@Override
	public long cpuNanos(Thread thread) {
		// The clock of a running thread differs between any two readings.
		this.cpu += this.onCpu ? 1 : 0;
		long cpu = (this.nextCpuReading >= 0) ? this.nextCpuReading : this.cpu;
		this.nextCpuReading = -1;
		return this.hasCpuClock ? cpu : -1;
	}

	@Override
	public ThreadStatus status(Thread thread) {
		return (thread == Thread.currentThread()) ? this.status : this.otherThreads;
	}

	@Override
	public boolean isDeadlocked(Thread thread) {
		return false;
	}

	@Override
	public long gcNanos() {
		return this.gc;
	}

	@Override
	public long loadedClasses() {
		return this.classes;
	}

	@Override
	public long ownRunQueueNanos() {
		return this.runQueue;
	}

	@Override
	public long runQueueNanos(Thread thread) {
		return this.hasRunQueue ? this.loopRunQueue : -1;
	}

	@Override
	public double stolenPerCpu() {
		return this.stolenPerCpu;
	}

	@Override
	public long throttledNanos() {
		return this.throttled;
	}

	@Override
	public boolean explainAsAllocationStall() {
		return false;
	}

	@Override
	public boolean hasConcurrentCollector() {
		return false;
	}

	@Override
	public boolean hasLoopsWithoutSafepoints() {
		return this.serialCollector;
	}

}
