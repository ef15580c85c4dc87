package dev.loopmonitor.loop.stall;

import java.time.Duration;
import java.util.Map;

/**
 * One entry of the stall log, which limits repeats and leaves out muted culprits.
 * Immutable.
 *
 * @param stall the stall, or in a summary the worst of those that it covers
 * @param repeats how many stalls a summary covers; 0 for an entry about one stall
 * @param repeatTime their summed length
 * @param repeatDelayedRequests how many requests waited for them, as far as is known
 */
public record StallNotice(Stall stall, long repeats, Duration repeatTime, long repeatDelayedRequests) {

	/**
	 * Creates an entry.
	 * @since 0.2.0
	 */
	public StallNotice {
	}

	/** Creates an entry that knows of no delayed requests among its repeats. */
	public StallNotice(Stall stall, long repeats, Duration repeatTime) {
		this(stall, repeats, repeatTime, 0);
	}

	/** Tells whether the entry blames code, and so is a warning and not information. */
	public boolean isWarning() {
		return this.stall.cause().blamesCode();
	}

	/** Returns the entry's text, which may have several lines. */
	public String message() {
		if (this.repeats == 0) {
			return this.stall.report();
		}
		String delayed = (this.repeatDelayedRequests == 0) ? "" : ", and delayed " + this.repeatDelayedRequests
				+ ((this.repeatDelayedRequests == 1) ? " request" : " requests");
		return this.repeats + ((this.repeats == 1) ? " more stall" : " more stalls") + " of this kind took "
				+ this.repeatTime.toMillis() + " ms since the last entry" + delayed + ". The worst: "
				+ this.stall.summary();
	}

	/** Returns the stall's {@link Stall#fields() fields}, and those of a summary. */
	public Map<String, Object> fields() {
		Map<String, Object> fields = this.stall.fields();
		if (this.repeats > 0) {
			fields.put("repeats", this.repeats);
			fields.put("repeatSeconds", this.repeatTime.toNanos() / 1e9);
		}
		if (this.repeats > 0 && this.stall.delayedRequests() != null) {
			fields.put("repeatDelayedRequests", this.repeatDelayedRequests);
		}
		return fields;
	}

}
