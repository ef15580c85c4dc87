package dev.loopmonitor.loop.internal.watchdog;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.recording.SpanQueue;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.registry.LoopSlot;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import org.jspecify.annotations.Nullable;

/**
 * Follows one loop from round to round, and finds its candidates. Confined to the
 * watchdog.
 */
final class LoopTracker {

	private static final long IDLE = SpanRecorder.IDLE;

	/** A loop that is blocked for this share of its time is taken to go on so. */
	private static final double OFTEN_BLOCKED = 0.1;

	private static final long RECENT_STALL_NANOS = TimeUnit.SECONDS.toNanos(2);

	final LoopSlot slot;

	final WatchedLoop loop;

	private Schedule schedule;

	private final LongSupplier watchdogTicker;

	/** Tracks long spans, or the waits of a probe. */
	private final Track spans;

	private final Track stretches = new Track(StallKind.FLOOD);

	private final List<Ended> ended = new ArrayList<>();

	private final SpanQueue.Reader endedSpans;

	private final SpanQueue.Reader endedFloods = (start, length) -> this.ended
		.add(new Ended(this.stretches, start, length));

	private long now;

	private long previousNow;

	private long busy;

	/**
	 * Whether the last poll found nothing, on a loop whose busy time would show any news
	 * and whose clock is the watchdog's.
	 */
	private boolean idle;

	private long cpu = -1;

	private long runQueue = -1;

	private long cpuReadAt;

	private long stalledAt;

	private long dropped;

	/** How a short span in a flood was last found blocked. */
	private @Nullable Activity floodBlock;

	LoopTracker(LoopSlot slot, WatchedLoop loop, Schedule schedule, LongSupplier watchdogTicker) {
		this.slot = slot;
		this.loop = loop;
		this.schedule = schedule;
		loop.setThreshold(schedule.threshold());
		this.watchdogTicker = watchdogTicker;
		this.spans = new Track(slot.group().isTimed() ? StallKind.SPAN : StallKind.PROBE);
		this.endedSpans = (start, length) -> this.ended.add(new Ended(this.spans, start, length));
		this.now = loop.now();
		this.cpuReadAt = this.now;
		this.stalledAt = this.now - RECENT_STALL_NANOS;
	}

	/**
	 * Tells whether a poll would again find nothing. It writes nothing and reads no
	 * clock, so the processor can fetch the cold memory of many loops at once.
	 */
	boolean isStillIdle() {
		return this.idle && this.loop.spanStart() == IDLE && this.loop.busyNanos() == this.busy
				&& !this.loop.isRetired();
	}

	/**
	 * Reads the loop, and returns true if it has done anything. The clock is read first,
	 * so that an age is never more than the final length. The queue is read last, so that
	 * it holds any stall that is no longer open.
	 * @param lastRoundAt when the last whole round began, by the watchdog's clock
	 */
	boolean poll(long lastRoundAt) {
		if (this.idle && lastRoundAt - this.cpuReadAt > 0) {
			// That round passed the loop over, so it had used no CPU until then.
			this.cpuReadAt = lastRoundAt;
		}
		this.previousNow = this.now;
		this.now = this.loop.now();
		this.spans.polledStart = this.loop.spanStart();
		this.stretches.polledStart = this.loop.stretchStart();
		this.loop.stalls().drain(this.endedSpans, this.endedFloods);
		long busy = this.loop.busyNanos();
		boolean active = busy != this.busy || this.spans.polledStart != IDLE || !this.ended.isEmpty()
				|| this.spans.open != null || this.stretches.open != null;
		this.busy = busy;
		boolean knownIdle = !active && busy >= 0;
		if (knownIdle) {
			this.cpuReadAt = this.now;
		}
		this.idle = knownIdle && this.loop.ticker() == this.watchdogTicker;
		return active;
	}

	/** Notes that the loop had no work from the last round until this long ago. */
	void wasIdleUntil(long nanosAgo) {
		this.cpuReadAt += Math.max(0, this.loop.now() - nanosAgo - this.cpuReadAt);
	}

	/** Acts on the last poll, and returns the candidates that have ended or are open. */
	List<StallCandidate> observe(JvmPauses pauses, Diagnostics diagnostics, SelfHealth health) {
		Thread thread = this.loop.thread();
		CpuReading before = new CpuReading(this.cpuReadAt, this.cpu, this.runQueue);
		this.cpu = (thread != null) ? diagnostics.cpuNanos(thread) : -1;
		this.stalledAt = this.ended.isEmpty() ? this.stalledAt : this.now;
		// It takes a file to read, so it is read only where a stall is likely.
		boolean likely = this.now - this.stalledAt < RECENT_STALL_NANOS
				|| (this.spans.polledStart != IDLE && !this.schedule.isYoung(this.loop.now() - this.spans.polledStart));
		this.runQueue = (thread != null && likely) ? diagnostics.runQueueNanos(thread) : -1;
		this.cpuReadAt = this.loop.now();
		CpuReading reading = new CpuReading(this.cpuReadAt, this.cpu, this.runQueue);
		long newlyDropped = this.loop.stalls().dropped() - this.dropped;
		this.dropped += newlyDropped;
		health.dropped(Drop.STALLS, newlyDropped);
		List<StallCandidate> found = new ArrayList<>();
		while (!this.ended.isEmpty()) {
			Ended stall = this.ended.remove(0);
			if (stall.start != stall.track.endedStart) {
				StallCandidate candidate = stall.track.candidateAt(stall.start, before);
				candidate.accounting.addPauses(pauses, this.previousNow, stall.start + stall.length);
				found.add(stall.track.end(candidate, stall.length, reading));
			}
		}
		boolean endsLost = newlyDropped > 0 || this.loop.isRetired();
		StallCandidate span = this.spans.advance(before, reading, endsLost, found);
		StallCandidate stretch = this.stretches.advance(before, reading, endsLost, found);
		if (stretch != null && span != null && this.now - span.start > this.schedule.threshold()) {
			// The stretch ended where this long span began.
			long length = span.start - stretch.start;
			this.stretches.end(stretch, length, reading);
			if (length > this.schedule.threshold()) {
				found.add(stretch);
			}
		}
		else if (stretch != null && span != null) {
			found.add(look(stretch, span.start - stretch.start, reading, pauses, diagnostics));
		}
		if (span != null) {
			found.add(look(span, this.now - span.start, reading, pauses, diagnostics));
		}
		return found;
	}

	private StallCandidate look(StallCandidate candidate, long length, CpuReading reading, JvmPauses pauses,
			Diagnostics diagnostics) {
		candidate.update(StallCandidate.State.OPEN, length, reading);
		candidate.accounting.addPauses(pauses, this.previousNow, reading.at());
		Double blocked = (candidate.kind == StallKind.FLOOD) ? this.slot.blockedRatio() : null;
		candidate.look(diagnostics, pauses.loadedClasses(),
				(blocked != null && blocked >= OFTEN_BLOCKED) ? this.floodBlock : null);
		Activity activity = candidate.activity();
		if (candidate.kind == StallKind.FLOOD && activity != null && activity.isBlocked()
				&& this.now - candidate.start - length < this.schedule.firstSample()) {
			this.floodBlock = activity;
		}
		return candidate;
	}

	/**
	 * Changes the threshold. A candidate that is open keeps the one that it began with.
	 */
	void setSchedule(Schedule schedule) {
		this.schedule = schedule;
		this.loop.setThreshold(schedule.threshold());
	}

	@Nullable StallCandidate openSpan() {
		return this.spans.open;
	}

	/** The candidates of one kind, of which one at a time is open. */
	private final class Track {

		final StallKind kind;

		long polledStart = IDLE;

		/**
		 * The start of the last one that ended, which a poll may still have found open.
		 */
		long endedStart = IDLE;

		@Nullable StallCandidate open;

		Track(StallKind kind) {
			this.kind = kind;
		}

		StallCandidate candidateAt(long start, CpuReading before) {
			return (this.open != null && this.open.start == start) ? this.open : new StallCandidate(
					LoopTracker.this.slot, LoopTracker.this.loop, LoopTracker.this.schedule, start, this.kind, before);
		}

		StallCandidate end(StallCandidate candidate, long length, CpuReading reading) {
			candidate.update(StallCandidate.State.ENDED, length, reading);
			this.endedStart = candidate.start;
			this.open = (this.open != candidate) ? this.open : null;
			return candidate;
		}

		/**
		 * Returns the open candidate, after adding a stall that has vanished to the list.
		 */
		@Nullable StallCandidate advance(CpuReading before, CpuReading reading, boolean endsLost, List<StallCandidate> found) {
			StallCandidate earlier = this.open;
			this.open = (this.polledStart != IDLE && this.polledStart != this.endedStart)
					? candidateAt(this.polledStart, before) : null;
			if (earlier != null && earlier != this.open && earlier.isStall()) {
				// Unless its end was lost, the loop was held up just as it ended a short
				// span, and that time belongs to the next one.
				// A raised threshold also keeps the loop from handing over the end.
				earlier.update(
						(endsLost || earlier.schedule.threshold() < LoopTracker.this.schedule.threshold())
								? StallCandidate.State.ENDED : StallCandidate.State.WITHDRAWN,
						earlier.length(), reading);
				found.add(earlier);
			}
			return this.open;
		}

	}

	private record Ended(Track track, long start, long length) {

	}

}
