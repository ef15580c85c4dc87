package dev.loopmonitor.loop.report;

import java.time.Instant;
import java.util.List;

/**
 * The raw spans that ended in one interval. Immutable.
 *
 * @param from the previous report's {@code to}, or when the listener was attached
 * @param to when this report was made
 * @param spans the spans of all timed loops, in the order in which they ended
 * @param dropped how many more there were, beyond {@link SpanOptions#maxSpansPerLoop()}
 * @param utilisation the seconds of all spans, dropped ones too, ÷ (to − from)
 * @param intervalUtilisation the same seconds ÷ the configured interval
 */
public record SpanReport(Instant from, Instant to, List<Span> spans, long dropped, double utilisation,
		double intervalUtilisation) {

	public SpanReport {
		spans = List.copyOf(spans);
	}

	/**
	 * One I/O callback or task.
	 *
	 * @param group the name of its loop's group
	 * @param loop the name of its loop
	 * @param offsetNanos when it began, counted from the report's {@code from}; negative
	 * if it began in an earlier interval
	 * @param nanos its length
	 */
	public record Span(String group, String loop, long offsetNanos, long nanos) {

		public double seconds() {
			return this.nanos / 1e9;
		}

	}

}
