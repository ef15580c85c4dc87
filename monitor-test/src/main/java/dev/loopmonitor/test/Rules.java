package dev.loopmonitor.test;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.loopmonitor.loop.LoopMonitor;
import org.jspecify.annotations.Nullable;

/**
 * What a guard asks of the loops.
 *
 * @param threshold the length above which a span is a stall, or null for the monitor's
 * @param allowed the stalls or calls to accept
 * @param requireActivity whether something must run on a watched loop
 */
record Rules(@Nullable Duration threshold, AllowList allowed, boolean requireActivity) {

	static final Rules DEFAULTS = new Rules(null, AllowList.EMPTY, true);

	private static final Pattern DURATION = Pattern.compile("(\\d{1,9}) ?(ms|s)");

	Rules {
		if (threshold != null) {
			// The builder knows the range, and refuses with a remedy.
			LoopMonitor.builder().stallThreshold(threshold);
		}
	}

	static Rules of(NoLoopStalls annotation) {
		return new Rules(parse(annotation.threshold()), AllowList.EMPTY.plus(List.of(annotation.allow())),
				annotation.requireActivity());
	}

	static Rules of(NoBlockingCalls annotation) {
		return new Rules(null, AllowList.EMPTY.plus(List.of(annotation.allow())), annotation.requireActivity());
	}

	static @Nullable Duration parse(String threshold) {
		if (threshold.isEmpty()) {
			return null;
		}
		Matcher matcher = DURATION.matcher(threshold.strip());
		if (!matcher.matches()) {
			throw new IllegalArgumentException(
					"The threshold is '" + threshold + "'. Give a whole number with its unit, such as 50ms or 2s.");
		}
		long amount = Long.parseLong(matcher.group(1));
		return matcher.group(2).equals("s") ? Duration.ofSeconds(amount) : Duration.ofMillis(amount);
	}

}
