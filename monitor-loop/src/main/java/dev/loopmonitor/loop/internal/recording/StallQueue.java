package dev.loopmonitor.loop.internal.recording;

import org.jspecify.annotations.Nullable;

/**
 * Carries one loop's finished stalls, with their exact lengths, to one watchdog. A stall
 * is a span over the threshold, or a flood: a stretch of a run that is over the threshold
 * and holds no such span. Stalls thus never overlap.
 */
public final class StallQueue {

	private static final int CAPACITY = 128;

	private volatile long thresholdNanos;

	// A flood is stored with its length negated.
	private final SpanQueue spans = new SpanQueue(CAPACITY);

	private volatile long lastLongSpanEnd = SpanRecorder.IDLE;

	/** Wakes the watchdog that drains this queue. */
	volatile @Nullable WakeUpSignal signal;

	public StallQueue(long thresholdNanos) {
		this.thresholdNanos = thresholdNanos;
	}

	/** Takes a finished span. Only the loop's thread calls it. */
	public void spanEnded(long runStart, long start, long end) {
		if (end - start > this.thresholdNanos) {
			runEnded(runStart, start);
			this.spans.add(start, end - start);
			this.lastLongSpanEnd = end;
		}
	}

	void runEnded(long runStart, long end) {
		long start = stretchStart(runStart);
		if (end - start > this.thresholdNanos) {
			this.spans.add(start, start - end);
		}
	}

	/** Returns when the run's latest stretch of short spans began. */
	public long stretchStart(long runStart) {
		long end = this.lastLongSpanEnd;
		return (end != SpanRecorder.IDLE && end - runStart > 0) ? end : runStart;
	}

	/** Takes the waiting stalls, oldest first. Only the watchdog calls it. */
	public void drain(SpanQueue.Reader longSpans, SpanQueue.Reader floods) {
		if (!isEmpty()) {
			this.spans.drain((start, length) -> ((length > 0) ? longSpans : floods).accept(start, Math.abs(length)));
		}
	}

	/** Tells whether no stall is waiting. Only the watchdog calls it. */
	public boolean isEmpty() {
		return this.spans.isEmpty();
	}

	/** Returns how many stalls have found the queue full. */
	public long dropped() {
		return this.spans.dropped();
	}

	public void thresholdNanos(long nanos) {
		this.thresholdNanos = nanos;
	}

	long thresholdNanos() {
		return this.thresholdNanos;
	}

}
