package dev.loopmonitor.loop.report;

import java.time.Duration;

/** Checks the durations in options. */
final class Limits {

	private static final Duration LONGEST = Duration.ofDays(365);

	private Limits() {
	}

	static Duration positive(String name, Duration value) {
		if (value.isNegative() || value.isZero() || value.compareTo(LONGEST) > 0) {
			throw new IllegalArgumentException(
					"The " + name + " is " + value + ". Give a duration above zero and up to 365 days.");
		}
		return value;
	}

	static Duration interval(Duration value) {
		if (positive("interval", value).toMillis() < 1) {
			throw new IllegalArgumentException("The interval is " + value + ". Give at least 1ms.");
		}
		return value;
	}

}
