package dev.loopmonitor.loop.internal.recording;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

import org.jspecify.annotations.Nullable;

/**
 * Where a loop, the watchdog and requests meet over one stall, or a span that may become
 * one. A request's trace often ends before its stall does, so it reads here what is known
 * so far. Any thread may call it.
 */
public final class StallMark {

	/** A verdict on a span still under the threshold holds if it covers this share. */
	private static final double NEARLY_ALL = 0.8;

	final long start;

	private final SpanRecorder loop;

	volatile @Nullable StallMark older;

	private final AtomicLong length = new AtomicLong();

	private final AtomicInteger delayed = new AtomicInteger();

	private volatile @Nullable Finding finding;

	StallMark(SpanRecorder loop, long start) {
		this.loop = loop;
		this.start = start;
	}

	/** Notes that it has lasted at least this long. */
	public void lasted(long nanos) {
		long known = this.length.get();
		while (known < nanos && !this.length.compareAndSet(known, nanos)) {
			known = this.length.get();
		}
	}

	/** Returns its length, or its age while it is an open span. */
	public long length() {
		long now = this.loop.ticker().getAsLong();
		return (this.loop.spanStart() == this.start) ? now - this.start : this.length.get();
	}

	/** Only the watchdog can tell that a scheduler's long span is not just computing. */
	public boolean isStall() {
		Finding finding = this.finding;
		return (finding != null) ? length() > finding.thresholdNanos
				: this.loop.transport() != null && length() > this.loop.lowestThresholdNanos();
	}

	public void setFinding(Finding finding) {
		lasted(finding.coveredNanos);
		this.finding = finding;
	}

	/**
	 * Returns the watchdog's verdict, unless so much of the stall came after it that
	 * something else may be the cause.
	 */
	public @Nullable Finding finding() {
		Finding finding = this.finding;
		if (finding == null) {
			return null;
		}
		double needed = (finding.coveredNanos > finding.thresholdNanos) ? 0.5 : NEARLY_ALL;
		return (finding.coveredNanos >= needed * length()) ? finding : null;
	}

	void countDelayed() {
		this.delayed.incrementAndGet();
	}

	/** Returns how many requests have been found to have waited for it. */
	public int delayed() {
		return this.delayed.get();
	}

	/**
	 * The watchdog's verdict so far.
	 *
	 * @param coveredNanos how much of the stall it rests on
	 * @param thresholdNanos the length above which a span like this is a stall
	 * @param cause the label of its cause
	 * @param culprit the culprit's id
	 * @param frame the line to blame
	 */
	public record Finding(long coveredNanos, long thresholdNanos, String cause, @Nullable String culprit,
			@Nullable String frame) {
	}

}
