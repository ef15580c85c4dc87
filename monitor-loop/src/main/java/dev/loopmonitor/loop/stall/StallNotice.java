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
 */
public record StallNotice(Stall stall, long repeats, Duration repeatTime) {

	/** Tells whether the entry blames code, and so is a warning and not information. */
	public boolean isWarning() {
		return this.stall.cause().blamesCode();
	}

	/** Returns the entry's text, which may have several lines. */
	public String message() {
		if (this.repeats == 0) {
			return this.stall.report();
		}
		return this.repeats + ((this.repeats == 1) ? " more stall" : " more stalls") + " of this kind took "
				+ this.repeatTime.toMillis() + " ms since the last entry. The worst: " + this.stall.summary();
	}

	/** Returns the stall's {@link Stall#fields() fields}, and those of a summary. */
	public Map<String, Object> fields() {
		Map<String, Object> fields = this.stall.fields();
		if (this.repeats > 0) {
			fields.put("repeats", this.repeats);
			fields.put("repeatSeconds", this.repeatTime.toNanos() / 1e9);
		}
		return fields;
	}

}
