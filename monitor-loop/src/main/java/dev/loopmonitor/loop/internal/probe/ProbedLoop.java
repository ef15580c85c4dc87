package dev.loopmonitor.loop.internal.probe;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.recording.RecentMaximum;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.recording.StallQueue;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import org.jspecify.annotations.Nullable;

/**
 * Watches a loop that cannot be timed, by sending it one task at a time and measuring how
 * long that waits. The watchdog sends it; on the loop it reads the clock and makes a few
 * stores.
 */
final class ProbedLoop implements WatchedLoop, Runnable {

	/** Even a loop that seems to have done nothing is probed this often. */
	private static final long MAX_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

	/** Waking for a probe and going back to sleep costs a loop less CPU than this. */
	private static final long OWN_CPU_NANOS = TimeUnit.MICROSECONDS.toNanos(150);

	private final RecentMaximum waits = new RecentMaximum();

	private final ForeignLoop loop;

	private final LongSupplier ticker;

	private final StallQueue queue;

	private volatile long sentAt = SpanRecorder.IDLE;

	/** When the present series of refusals began. It is lag, but no span. */
	private volatile long refusedSince = SpanRecorder.IDLE;

	private volatile @Nullable Thread thread;

	private volatile boolean retired;

	private long lastSentAt;

	private long lastCpu = -1;

	private boolean justSent;

	ProbedLoop(ForeignLoop loop, LongSupplier ticker, long thresholdNanos) {
		this.loop = loop;
		this.ticker = ticker;
		this.queue = new StallQueue(thresholdNanos);
	}

	ForeignLoop loop() {
		return this.loop;
	}

	void found(Thread thread) {
		this.thread = thread;
	}

	/** Sends the task, unless it is waiting or the loop has slept since the last one. */
	void send(Diagnostics diagnostics, SelfHealth health) {
		Thread thread = this.thread;
		if (this.sentAt != SpanRecorder.IDLE) {
			// A loop that has ended will never run it.
			this.retired |= (thread == null || !thread.isAlive()) && this.loop.isShuttingDown();
			return;
		}
		long now = now();
		long cpu = (thread != null) ? diagnostics.cpuNanos(thread) : -1;
		boolean slept = cpu >= 0 && this.lastCpu >= 0 && cpu - this.lastCpu <= (this.justSent ? OWN_CPU_NANOS : 0);
		this.lastCpu = cpu;
		this.justSent = !slept || now - this.lastSentAt >= MAX_GAP_NANOS || isParked(thread)
				|| this.refusedSince != SpanRecorder.IDLE;
		if (this.justSent && this.loop.isShuttingDown()) {
			this.retired = true;
		}
		else if (this.justSent && !this.loop.runsOn(null)) {
			this.lastSentAt = now;
			execute(now, health);
		}
	}

	// A loop that waits for I/O is runnable, so any other state is a task's doing.
	private boolean isParked(@Nullable Thread thread) {
		return this.loop.transport() != null && thread != null && thread.getState() != Thread.State.RUNNABLE;
	}

	private void execute(long now, SelfHealth health) {
		this.sentAt = now;
		boolean sent = false;
		try {
			this.loop.executor().execute(this);
			sent = true;
			this.refusedSince = SpanRecorder.IDLE;
		}
		catch (RejectedExecutionException ex) {
			health.dropped(Drop.PROBES, this.loop.isShuttingDown() ? 0 : 1);
			if (this.refusedSince == SpanRecorder.IDLE) {
				this.refusedSince = now;
			}
		}
		finally {
			if (!sent) {
				this.sentAt = SpanRecorder.IDLE;
			}
		}
	}

	@Override
	public void run() {
		long now = now();
		long sentAt = this.sentAt;
		this.thread = Thread.currentThread();
		this.waits.record(now, now - sentAt);
		this.queue.spanEnded(sentAt, sentAt, now);
		this.sentAt = SpanRecorder.IDLE;
	}

	@Override
	public LongSupplier ticker() {
		return this.ticker;
	}

	@Override
	public @Nullable Thread thread() {
		return this.thread;
	}

	@Override
	public long spanStart() {
		return this.retired ? SpanRecorder.IDLE : this.sentAt;
	}

	@Override
	public long stretchStart() {
		return SpanRecorder.IDLE;
	}

	@Override
	public StallQueue stalls() {
		return this.queue;
	}

	@Override
	public long busyNanos() {
		return -1;
	}

	@Override
	public long lagNanos(long windowNanos) {
		long now = now();
		long refused = this.retired ? 0 : age(this.refusedSince, now);
		return Math.max(Math.max(age(spanStart(), now), refused), this.waits.get(now, windowNanos));
	}

	private static long age(long start, long now) {
		return (start != SpanRecorder.IDLE) ? now - start : 0;
	}

	@Override
	public @Nullable Integer pendingTasks() {
		return this.loop.pendingTasks();
	}

	@Override
	public @Nullable String transport() {
		return this.loop.transport();
	}

	@Override
	public boolean isRetired() {
		return this.retired;
	}

	@Override
	public void release() {
		this.retired = true;
	}

}
