package dev.loopmonitor.loop.report;

import java.math.BigDecimal;
import java.time.Duration;

import org.jspecify.annotations.Nullable;

/**
 * One bucket of a histogram. A span belongs to the first bucket whose limit is strictly
 * greater than its length.
 *
 * @param below the limit, or null for the unbounded bucket
 * @param count how many spans
 * @param seconds their summed length
 * @param utilisation the period's seconds ÷ (to − from), which is true in height. One
 * loop that is always busy adds 1. In a cumulative report it still covers the latest
 * interval alone.
 * @param intervalUtilisation the period's seconds ÷ the configured interval, which is
 * true in area
 */
public record Bucket(@Nullable Duration below, long count, double seconds, double utilisation,
		double intervalUtilisation) {

	/** Returns the limit in seconds as text, such as {@code 0.001}, or {@code +Inf}. */
	public String label() {
		return label(this.below);
	}

	/** Returns the text for a limit, or for null that of the unbounded bucket. */
	public static String label(@Nullable Duration below) {
		return (below != null) ? BigDecimal.valueOf(below.toNanos(), 9).stripTrailingZeros().toPlainString() : "+Inf";
	}

}
