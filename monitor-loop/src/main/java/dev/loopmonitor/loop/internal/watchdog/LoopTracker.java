package dev.loopmonitor.loop.internal.watchdog;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import dev.loopmonitor.loop.internal.registry.Arrival;
import dev.loopmonitor.loop.internal.recording.PairConsumer;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import org.jspecify.annotations.Nullable;

/**
 * Follows one loop from round to round. Confined to the watchdog, but for {@link #isIn}.
 */
final class LoopTracker {

	private static final long IDLE = SpanRecorder.IDLE;

	/** A look that is due this soon is taken now, and saves a wake-up. */
	private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

	final Arrival loop;

	private final WatchedLoop source;

	private final Watchdog.Tools tools;

	private final List<Ended> ended = new ArrayList<>();

	private final PairConsumer endedSpans = (start, length) -> this.ended.add(new Ended(start, length, false));

	private final PairConsumer endedFloods = (start, length) -> this.ended.add(new Ended(start, length, true));

	long sampledAt;

	private long now;

	private long previousNow;

	private long spanStart = IDLE;

	private long stretchStart = IDLE;

	private long busy;

	/**
	 * Whether the last poll found nothing, on a loop whose busy time would show any news
	 * and whose clock is the watchdog's.
	 */
	private boolean resting;

	private long cpu = -1;

	private long cpuReadAt;

	private long closedSpanStart = IDLE;

	private long closedFloodStart = IDLE;

	private long dropped;

	private boolean justDropped;

	private @Nullable StallCandidate span;

	private @Nullable StallCandidate stretch;

	LoopTracker(Arrival loop, Watchdog.Tools tools) {
		this.loop = loop;
		this.source = loop.source();
		this.tools = tools;
		this.now = this.source.now();
		this.cpuReadAt = this.now;
		this.sampledAt = this.now - TimeUnit.HOURS.toNanos(1);
	}

	/**
	 * Tells whether a poll would again find nothing. It writes nothing and reads no
	 * clock, so the processor can fetch the cold memory of many loops at once.
	 */
	boolean stillRests() {
		return this.resting && this.source.spanStart() == IDLE && this.source.busyNanos() == this.busy
				&& !this.source.isRetired();
	}

	/**
	 * Reads the loop, and returns true if it has done anything. The order matters: an age
	 * is never more than the final length, and what is no longer open is in the tap.
	 * @param lastRoundAt when the last whole round began, by the watchdog's clock
	 */
	boolean poll(long lastRoundAt) {
		if (this.resting && lastRoundAt - this.cpuReadAt > 0) {
			// That round passed it over, so it had used no CPU until then.
			this.cpuReadAt = lastRoundAt;
		}
		this.previousNow = this.now;
		this.now = this.source.now();
		this.spanStart = this.source.spanStart();
		this.stretchStart = this.source.stretchStart();
		this.source.stalls().drain(this.endedSpans, this.endedFloods);
		long busy = this.source.busyNanos();
		boolean active = busy != this.busy || this.spanStart != IDLE || !this.ended.isEmpty() || this.span != null
				|| this.stretch != null;
		this.busy = busy;
		boolean idle = !active && busy >= 0;
		if (idle) {
			this.cpuReadAt = this.now;
		}
		this.resting = idle && this.source.ticker() == this.tools.ticker();
		return active;
	}

	/** Acts on the last poll, and returns the time until it wants to look again. */
	long follow(JvmPauses round) {
		Thread thread = this.source.thread();
		CpuReading before = new CpuReading(this.cpuReadAt, this.cpu);
		this.cpu = (thread != null) ? this.tools.evidence().cpuNanos(thread) : -1;
		this.cpuReadAt = this.source.now();
		CpuReading reading = new CpuReading(this.cpuReadAt, this.cpu);
		closeEnded(round, before, reading);
		long threshold = this.tools.schedule().threshold();
		long spanStart = (this.spanStart != this.closedSpanStart) ? this.spanStart : IDLE;
		long stretchStart = (this.stretchStart != this.closedFloodStart) ? this.stretchStart : IDLE;
		StallCandidate span = carryOn(this.span, spanStart, false, before, reading);
		this.span = span;
		StallCandidate stretch = carryOn(this.stretch, stretchStart, true, before, reading);
		this.stretch = stretch;
		long spanAge = (span != null) ? this.now - span.start : 0;
		long open = 0;
		long wait = Long.MAX_VALUE;
		if (stretch != null && span != null && spanAge > threshold) {
			// The stretch ended where this long span began.
			endStretch(stretch, span.start - stretch.start, reading);
		}
		else if (stretch != null && span != null) {
			// A stretch that is so far one span has nothing of its own to sample.
			stretch.nextSampleAge = Math.max(stretch.nextSampleAge,
					(span.start == stretch.start) ? this.now - stretch.start + SLACK_NANOS * 2 : 0);
			open += advance(stretch, span.start - stretch.start, thread, reading, round);
			wait = stretch.nextLookAt - reading.at();
		}
		if (span != null) {
			open += advance(span, spanAge, thread, reading, round);
			wait = Math.min(wait, span.nextLookAt - reading.at());
		}
		this.loop.slot().addStalled(0, open);
		return wait;
	}

	private void closeEnded(JvmPauses round, CpuReading before, CpuReading reading) {
		long dropped = this.source.stalls().dropped();
		this.tools.health().dropped(Drop.STALLS, dropped - this.dropped);
		this.justDropped = dropped > this.dropped;
		this.dropped = dropped;
		while (!this.ended.isEmpty()) {
			Ended stall = this.ended.remove(0);
			if (stall.start != (stall.flood ? this.closedFloodStart : this.closedSpanStart)) {
				StallCandidate known = stall.flood ? this.stretch : this.span;
				StallCandidate candidate = (known != null && known.start == stall.start) ? known
						: newCandidate(stall.start, stall.flood, before);
				candidate.account.addPauses(round, this.previousNow, stall.start + stall.length);
				close(candidate, stall.length, reading);
			}
		}
	}

	private @Nullable StallCandidate carryOn(@Nullable StallCandidate candidate, long start, boolean flood, CpuReading before,
			CpuReading reading) {
		if (candidate != null && candidate.start == start) {
			return candidate;
		}
		if (candidate != null && candidate.published != null && (this.justDropped || this.source.isRetired())) {
			// Its exact length will never come.
			close(candidate, candidate.published.stall().duration().toNanos(), reading);
		}
		else if (candidate != null && candidate.published != null) {
			// The loop was held up just as it ended a short span, and that time is the
			// next one's.
			this.tools.sink().withdrawn(candidate.published.stall());
		}
		return (start != IDLE) ? newCandidate(start, flood, before) : null;
	}

	private StallCandidate newCandidate(long start, boolean flood, CpuReading before) {
		return new StallCandidate(this.tools.schedule(), start, flood, !this.loop.group().isTimed(),
				this.tools.inspector().isCareful(), before);
	}

	private void endStretch(StallCandidate stretch, long length, CpuReading reading) {
		if (length > this.tools.schedule().threshold()) {
			close(stretch, length, reading);
		}
		this.closedFloodStart = stretch.start;
		this.stretch = null;
	}

	/** Looks if it is time to, and returns the length if that makes an open stall. */
	private long advance(StallCandidate candidate, long length, @Nullable Thread thread, CpuReading reading, JvmPauses round) {
		candidate.account.addPauses(round, this.previousNow, reading.at());
		boolean due = reading.at() - candidate.nextLookAt > -SLACK_NANOS;
		if (due && thread != null) {
			this.tools.inspector().look(this, candidate, thread, reading, round);
		}
		else if (due) {
			candidate.nextLookAt = reading.at() + this.tools.schedule().round();
		}
		if (length <= this.tools.schedule().threshold()) {
			return 0;
		}
		AttributedStall attributed = (due || candidate.published == null) ? judge(candidate, length, true, reading)
				: Judge.aged(candidate.published, length);
		candidate.published = attributed;
		this.tools.sink().open(attributed);
		return length;
	}

	private void close(StallCandidate candidate, long length, CpuReading reading) {
		if (candidate.flood) {
			this.closedFloodStart = candidate.start;
			this.stretch = (this.stretch != candidate) ? this.stretch : null;
		}
		else {
			this.closedSpanStart = candidate.start;
			this.span = (this.span != candidate) ? this.span : null;
		}
		this.loop.slot().addStalled(length, 0);
		AttributedStall attributed = judge(candidate, length, false, reading);
		this.tools.sink().closed(this.loop.group(), attributed);
		this.tools.inspector().closed(candidate, attributed.stall(), reading);
	}

	private AttributedStall judge(StallCandidate candidate, long length, boolean open, CpuReading reading) {
		return this.tools.judge()
			.judge(this.loop.group().name(), this.loop.slot().name(), candidate, length, open, reading);
	}

	/** Tells whether the loop is still in an episode. Any thread may call it. */
	boolean isIn(StallCandidate candidate) {
		return candidate.start == (candidate.flood ? this.source.stretchStart() : this.source.spanStart());
	}

	long spanStart() {
		return this.spanStart;
	}

	/** Notes that another loop waits at a site for a lock, if this loop is its owner. */
	void noteWaiter(Thread owner, Site site) {
		if (this.span != null && this.source.thread() == owner) {
			this.span.contended = site;
		}
	}

	private record Ended(long start, long length, boolean flood) {
	}

}
