package dev.loopmonitor.loop.report;

import java.time.Duration;

/**
 * How to report raw spans. Immutable.
 *
 * @param interval how often to report
 * @param maxSpansPerLoop how many spans to keep for each loop in one interval. Each takes
 * 16 bytes, reserved for as long as the listener is attached. Later spans are dropped and
 * counted.
 */
public record SpanOptions(Duration interval, int maxSpansPerLoop) {

	/** The default for {@link #maxSpansPerLoop()}. */
	public static final int DEFAULT_MAX_SPANS = 16_384;

	/** The most that {@link #maxSpansPerLoop()} may be. */
	public static final int MAX_SPANS = 1 << 20;

	/**
	 * Checks the options.
	 * @throws IllegalArgumentException if one is out of range
	 */
	public SpanOptions {
		Limits.interval(interval);
		if (maxSpansPerLoop < 1 || maxSpansPerLoop > MAX_SPANS) {
			throw new IllegalArgumentException(
					"maxSpansPerLoop is " + maxSpansPerLoop + ". Give a number from 1 to " + MAX_SPANS + ".");
		}
	}

	/** Returns options with the default bound. */
	public static SpanOptions every(Duration interval) {
		return new SpanOptions(interval, DEFAULT_MAX_SPANS);
	}

	public SpanOptions withMaxSpansPerLoop(int maxSpansPerLoop) {
		return new SpanOptions(this.interval, maxSpansPerLoop);
	}

}
