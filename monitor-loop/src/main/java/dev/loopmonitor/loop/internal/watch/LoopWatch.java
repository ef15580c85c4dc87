package dev.loopmonitor.loop.internal.watch;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.blame.Site;
import dev.loopmonitor.loop.internal.book.Finding;
import dev.loopmonitor.loop.internal.group.LoopSource;
import dev.loopmonitor.loop.internal.group.WatchedLoop;
import dev.loopmonitor.loop.internal.record.PairConsumer;
import dev.loopmonitor.loop.internal.record.SpanRecorder;
import dev.loopmonitor.loop.internal.tell.Drop;
import org.jspecify.annotations.Nullable;

/**
 * Follows one loop from round to round. Confined to the watchdog, but for {@link #isIn}.
 */
final class LoopWatch {

	private static final long IDLE = SpanRecorder.IDLE;

	/** A look that is due this soon is taken now, and saves a wake-up. */
	private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

	final WatchedLoop loop;

	private final LoopSource source;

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

	private @Nullable Episode span;

	private @Nullable Episode stretch;

	LoopWatch(WatchedLoop loop, Watchdog.Tools tools) {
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
	long follow(Round round) {
		Thread thread = this.source.thread();
		Reading before = new Reading(this.cpuReadAt, this.cpu);
		this.cpu = (thread != null) ? this.tools.evidence().cpuNanos(thread) : -1;
		this.cpuReadAt = this.source.now();
		Reading reading = new Reading(this.cpuReadAt, this.cpu);
		closeEnded(round, before, reading);
		long threshold = this.tools.pace().threshold();
		long spanStart = (this.spanStart != this.closedSpanStart) ? this.spanStart : IDLE;
		long stretchStart = (this.stretchStart != this.closedFloodStart) ? this.stretchStart : IDLE;
		Episode span = carryOn(this.span, spanStart, false, before, reading);
		this.span = span;
		Episode stretch = carryOn(this.stretch, stretchStart, true, before, reading);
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

	private void closeEnded(Round round, Reading before, Reading reading) {
		long dropped = this.source.stalls().dropped();
		this.tools.health().dropped(Drop.STALLS, dropped - this.dropped);
		this.justDropped = dropped > this.dropped;
		this.dropped = dropped;
		while (!this.ended.isEmpty()) {
			Ended stall = this.ended.remove(0);
			if (stall.start != (stall.flood ? this.closedFloodStart : this.closedSpanStart)) {
				Episode known = stall.flood ? this.stretch : this.span;
				Episode episode = (known != null && known.start == stall.start) ? known
						: newEpisode(stall.start, stall.flood, before);
				episode.account.addPauses(round, this.previousNow, stall.start + stall.length);
				close(episode, stall.length, reading);
			}
		}
	}

	private @Nullable Episode carryOn(@Nullable Episode episode, long start, boolean flood, Reading before,
			Reading reading) {
		if (episode != null && episode.start == start) {
			return episode;
		}
		if (episode != null && episode.published != null && (this.justDropped || this.source.isRetired())) {
			// Its exact length will never come.
			close(episode, episode.published.stall().duration().toNanos(), reading);
		}
		else if (episode != null && episode.published != null) {
			// The loop was held up just as it ended a short span, and that time is the
			// next one's.
			this.tools.sink().withdrawn(episode.published.stall());
		}
		return (start != IDLE) ? newEpisode(start, flood, before) : null;
	}

	private Episode newEpisode(long start, boolean flood, Reading before) {
		return new Episode(this.tools.pace(), start, flood, !this.loop.group().isTimed(),
				this.tools.inspector().isCareful(), before);
	}

	private void endStretch(Episode stretch, long length, Reading reading) {
		if (length > this.tools.pace().threshold()) {
			close(stretch, length, reading);
		}
		this.closedFloodStart = stretch.start;
		this.stretch = null;
	}

	/** Looks if it is time to, and returns the length if that makes an open stall. */
	private long advance(Episode episode, long length, @Nullable Thread thread, Reading reading, Round round) {
		episode.account.addPauses(round, this.previousNow, reading.at());
		boolean due = reading.at() - episode.nextLookAt > -SLACK_NANOS;
		if (due && thread != null) {
			this.tools.inspector().look(this, episode, thread, reading, round);
		}
		else if (due) {
			episode.nextLookAt = reading.at() + this.tools.pace().round();
		}
		if (length <= this.tools.pace().threshold()) {
			return 0;
		}
		Finding finding = (due || episode.published == null) ? judge(episode, length, true, reading)
				: Judge.aged(episode.published, length);
		episode.published = finding;
		this.tools.sink().open(finding);
		return length;
	}

	private void close(Episode episode, long length, Reading reading) {
		if (episode.flood) {
			this.closedFloodStart = episode.start;
			this.stretch = (this.stretch != episode) ? this.stretch : null;
		}
		else {
			this.closedSpanStart = episode.start;
			this.span = (this.span != episode) ? this.span : null;
		}
		this.loop.slot().addStalled(length, 0);
		Finding finding = judge(episode, length, false, reading);
		this.tools.sink().closed(this.loop.group(), finding);
		this.tools.inspector().closed(episode, finding.stall(), reading);
	}

	private Finding judge(Episode episode, long length, boolean open, Reading reading) {
		return this.tools.judge()
			.judge(this.loop.group().name(), this.loop.slot().name(), episode, length, open, reading);
	}

	/** Tells whether the loop is still in an episode. Any thread may call it. */
	boolean isIn(Episode episode) {
		return episode.start == (episode.flood ? this.source.stretchStart() : this.source.spanStart());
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
