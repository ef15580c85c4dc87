package dev.loopmonitor.loop.internal.watchdog;

import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import org.jspecify.annotations.Nullable;

/**
 * What has been seen of one span or stretch that may be a stall. Confined to the
 * watchdog.
 */
final class StallCandidate {

	/** A look that is due this soon is taken now, and saves a wake-up. */
	private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

	final LoopSlot slot;

	final WatchedLoop loop;

	final Schedule schedule;

	final long start;

	final StallKind kind;

	final TimeAccounting accounting;

	final StallSamples samples;

	final LockWait lock = new LockWait();

	final StallRequests requests;

	private State state = State.OPEN;

	private long length;

	private CpuReading reading;

	private long nextLookAt;

	/** The last look that found that the thread had run. */
	private long ranAt;

	private @Nullable Activity activity;

	StallCandidate(LoopSlot slot, WatchedLoop loop, Schedule schedule, long start, StallKind kind, CpuReading before) {
		this.slot = slot;
		this.loop = loop;
		this.schedule = schedule;
		this.start = start;
		this.kind = kind;
		this.accounting = new TimeAccounting(schedule, kind, start, before);
		this.samples = new StallSamples(schedule, start, before);
		this.requests = new StallRequests(loop, start);
		this.reading = before;
		this.nextLookAt = start;
		this.ranAt = start;
	}

	/** Notes its state and length in this round. */
	void update(State state, long length, CpuReading reading) {
		this.state = state;
		this.length = length;
		this.reading = reading;
		this.activity = null;
		if (state == State.ENDED) {
			this.accounting.ended(length, reading);
		}
	}

	/**
	 * Looks at what the thread is doing, if that is due and the loop has not moved on.
	 * @param usualBlock how the loop blocks, if it is known to do so often
	 */
	void look(Diagnostics diagnostics, long loadedClasses, @Nullable Activity usualBlock) {
		long now = this.reading.at();
		boolean running = this.accounting.hasRun(this.reading);
		if (untilNextLook() >= SLACK_NANOS && !(running && untilNextLook() > this.schedule.round())) {
			return;
		}
		this.ranAt = running ? now : this.ranAt;
		this.nextLookAt = now + this.schedule.lookAfter(age(), now - this.ranAt);
		Thread thread = this.loop.thread();
		// Most young spans are never seen again, so a first look at one is cheap.
		ThreadStatus status = (thread != null
				&& (this.accounting.hasLooked() || (this.kind == StallKind.SPAN && !this.schedule.isYoung(age()))))
						? diagnostics.status(thread) : ThreadStatus.UNKNOWN;
		if (thread != null && isCurrent()) {
			if (status.activity() == Activity.LOCK) {
				status = this.lock.look(diagnostics, thread, status, now);
			}
			if (this.kind == StallKind.FLOOD) {
				this.accounting.inSpan(this.start + this.length);
			}

			this.activity = this.accounting.look(this.reading, status, loadedClasses, usualBlock);
		}
	}

	/** Tells whether the loop is still in it. Any thread may call it. */
	boolean isCurrent() {
		return this.start == ((this.kind == StallKind.FLOOD) ? this.loop.stretchStart() : this.loop.spanStart());
	}

	/**
	 * Returns what the thread mostly did up to this round's look, or null without one.
	 */
	@Nullable Activity activity() {
		return this.activity;
	}

	State state() {
		return this.state;
	}

	boolean isStall() {
		return this.state == State.ENDED || this.length > this.schedule.threshold();
	}

	/** Returns its length so far. That of a flood leaves out the open span. */
	long length() {
		return this.length;
	}

	long age() {
		return this.reading.at() - this.start;
	}

	CpuReading reading() {
		return this.reading;
	}

	long untilNextLook() {
		return this.nextLookAt - this.reading.at();
	}

	enum State {

		OPEN, ENDED,

		/** It looked like a stall, and has turned out to be none. */
		WITHDRAWN

	}

}
