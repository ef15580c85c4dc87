package dev.loopmonitor.loop.internal.recording;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

import org.jspecify.annotations.Nullable;

/**
 * One loop's latest stalls, from which it works out who waited for them.
 * <p>
 * An event that a loop handles has waited since its poll at most. After a stall the loop
 * polls once without sleeping, so what that poll finds has waited since the poll before.
 * A scheduler's task has waited since it fell due.
 * <p>
 * Only the loop's thread calls it, but where a method says otherwise.
 */
public final class RecentStalls {

	private static final long IDLE = SpanRecorder.IDLE;

	private static final int KEPT = 8;

	private static final int KEPT_MARKS = 32;

	/**
	 * New connections can keep coming, and then no poll shows where the backlog ended.
	 */
	private static final int MAX_BACKLOG = 1024;

	private static final long SHORTEST_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

	private final SpanRecorder loop;

	private final long[] starts = new long[KEPT];

	private final long[] ends = new long[KEPT];

	/** The latest mark, which links to the older ones. */
	private final AtomicReference<@Nullable StallMark> marks = new AtomicReference<>();

	/** The start of a run with a stall, until the next poll. */
	private final AtomicLong stalledRun = new AtomicLong(IDLE);

	/** Since when the work in hand may have waited, if that is before its run. */
	private final AtomicLong waitingSince = new AtomicLong(IDLE);

	/** The same for new connections, until a poll finds none. */
	private final AtomicLong backlogSince = new AtomicLong(IDLE);

	/** Whether all three are idle, so that a poll need not read them. */
	private boolean settled = true;

	private boolean acceptedFromBacklog;

	private long count;

	private long lastEnd;

	private int backlog;

	private volatile boolean used;

	RecentStalls(SpanRecorder loop) {
		this.loop = loop;
	}

	/** Takes a span over the threshold. It allocates nothing. */
	void spanEnded(long runStart, long start, long end, long thresholdNanos) {
		addFlood(runStart, start, thresholdNanos);
		add(start, end);
	}

	/** Takes a run over the threshold. It allocates nothing. */
	void runEnded(long runStart, long end, long thresholdNanos) {
		addFlood(runStart, end, thresholdNanos);

		if (this.stalledRun.getPlain() == IDLE) {
			this.stalledRun.setRelease(runStart);
			this.settled = false;
		}
	}

	private void addFlood(long runStart, long end, long thresholdNanos) {
		long start = (this.count > 0 && this.lastEnd - runStart > 0) ? this.lastEnd : runStart;
		if (end - start > thresholdNanos) {
			add(start, end);
		}
	}

	private void add(long start, long end) {
		int slot = (int) (this.count++ % KEPT);
		this.starts[slot] = start;
		this.ends[slot] = end;
		this.lastEnd = end;
		StallMark mark = find(this.marks.get(), start);
		if (mark != null) {
			mark.lasted(end - start);
		}
	}

	boolean beforePoll() {
		if (this.settled) {
			return false;
		}
		boolean atOnce = settle();
		this.settled = !atOnce && this.waitingSince.getPlain() == IDLE;
		return atOnce;
	}

	private boolean settle() {
		long stalledRun = this.stalledRun.getPlain();
		if (stalledRun != IDLE || this.waitingSince.getPlain() != IDLE) {
			this.waitingSince.setRelease(stalledRun);
			this.stalledRun.setRelease(IDLE);
		}
		if (this.backlog == 0) {
			return stalledRun != IDLE;
		}
		if (!this.acceptedFromBacklog || this.backlog >= MAX_BACKLOG) {
			this.backlog = 0;
			this.backlogSince.setRelease(IDLE);
		}
		this.acceptedFromBacklog = false;
		return stalledRun != IDLE || this.backlog > 0;
	}

	void dueSince(long time) {
		this.settled = false;
		this.waitingSince.setRelease(time);
	}

	private long since() {
		long since = this.waitingSince.getAcquire();
		return (since != IDLE) ? since : this.loop.runStart();
	}

	/**
	 * Notes that the loop takes up a request or a connection. Only for one that has
	 * waited for a stall does it read the clock or allocate.
	 * @param caused the request's own stalls, which are no delay
	 */
	public void arrive(Waits waits, List<StallMark> caused) {
		arrive(waits, caused, this.settled ? this.loop.runStart() : since());
	}

	/**
	 * Returns the waits of a connection that the loop accepts. Netty may accept only one
	 * in each poll, so all have waited until a poll finds none.
	 */
	public Waits accept() {
		long since = (this.backlog > 0) ? this.backlogSince.getPlain() : since();
		Waits waits = new Waits();
		arrive(waits, List.of(), since);
		if (waits.latest() != null) {
			this.backlogSince.setRelease(since);
			this.settled = false;
			this.backlog++;
			this.acceptedFromBacklog = true;
		}
		return waits;
	}

	private void arrive(Waits waits, List<StallMark> caused, long since) {
		long spanStart = this.loop.spanStart();
		if (spanStart == IDLE || (waits.lastLoop == this && waits.lastSpanStart == spanStart)) {
			return;
		}
		if (!this.used) {
			this.used = true;
		}
		StallMark latest = this.marks.get();
		if (this.count > 0 && this.lastEnd - since > 0) {
			for (long i = Math.max(0, this.count - KEPT); i < this.count; i++) {
				addWait(waits, caused, since, this.starts[(int) (i % KEPT)], this.ends[(int) (i % KEPT)]);
			}
		}
		// One span can read several HTTP/2 streams, so it may be stalled already.
		if (latest != null && latest.start == spanStart) {
			addWait(waits, caused, since, spanStart, spanStart + latest.length());
		}
		waits.lastLoop = this;
		waits.lastSpanStart = spanStart;
	}

	private void addWait(Waits waits, List<StallMark> caused, long since, long start, long end) {
		long nanos = Math.min(end - start, end - since);
		if (waits.lastLoop != null && waits.lastSpanStart - start >= 0) {
			// One that this loop served during the stall was part of it.
			nanos = (waits.lastLoop != this) ? Math.min(nanos, end - waits.lastSpanStart) : 0;
		}
		if (nanos >= SHORTEST_WAIT_NANOS) {
			StallMark mark = markAt(start);
			mark.lasted(end - start);
			if (mark.isStall() && !caused.contains(mark)) {
				mark.countDelayed();
				waits.add(mark, nanos);
			}
		}
	}

	/** Returns the mark of the stall that began then. Any thread may call it. */
	public StallMark markAt(long start) {
		while (true) {
			StallMark latest = this.marks.get();
			StallMark mark = find(latest, start);
			if (mark != null) {
				return mark;
			}
			mark = new StallMark(this.loop, start);
			mark.older = latest;
			if (this.marks.compareAndSet(latest, mark)) {
				forgetOldest(mark);
				return mark;
			}
		}
	}

	private static @Nullable StallMark find(@Nullable StallMark latest, long start) {
		StallMark mark = latest;
		while (mark != null && mark.start != start) {
			mark = mark.older;
		}
		return mark;
	}

	private static void forgetOldest(StallMark latest) {
		StallMark mark = latest;
		for (int i = 1; mark != null && i < KEPT_MARKS; i++) {
			mark = mark.older;
		}
		if (mark != null) {
			mark.older = null;
		}
	}

	/**
	 * Tells whether requests that waited for a stall may not have been taken up yet. Any
	 * thread may call it.
	 */
	public boolean hasBacklog(long stallEnd) {
		if (!this.used || this.loop.isRetired()) {
			return false;
		}
		if (this.backlogSince.get() != IDLE) {
			return true;
		}
		long since = since();
		if (this.loop.spanStart() != IDLE) {
			return since == IDLE || stallEnd - since > 0;
		}
		return (this.loop.transport() != null) ? this.stalledRun.get() != IDLE || this.waitingSince.get() != IDLE
				: stallEnd - since > 0 && this.loop.pendingTasks() > 0;
	}

}
