package dev.loopmonitor.autoconfigure.internal;

import java.time.Duration;
import java.util.regex.Pattern;

import org.springframework.boot.convert.DurationStyle;

/**
 * Reads a duration that a user wrote. A bare number is refused, because em-monitor counts
 * in seconds and Spring in milliseconds.
 */
public final class DurationText {

	private static final Pattern BARE_NUMBER = Pattern.compile("[+-]?[\\d.]+([eE][+-]?\\d+)?");

	private static final String UNITS = "The units are ns, us, ms, s, m, h and d.";

	private DurationText() {
	}

	/**
	 * Returns the duration.
	 * @throws IllegalArgumentException with a remedy, if the text has no unit, is
	 * negative or is no duration
	 */
	public static Duration parse(String text) {
		if (BARE_NUMBER.matcher(text).matches()) {
			throw new IllegalArgumentException(
					"'" + text + "' has no unit. Give a whole number and add one, as in 50ms or 60s. " + UNITS);
		}
		Duration duration;
		try {
			duration = DurationStyle.detectAndParse(text);
		}
		catch (IllegalArgumentException ex) {
			throw new IllegalArgumentException(
					"'" + text + "' is not a duration. Give a whole number and a unit, as in 1500ms. " + UNITS, ex);
		}
		if (duration.isNegative()) {
			throw new IllegalArgumentException(
					"'" + text + "' is negative. Give a duration above zero, as in 50ms or 60s.");
		}
		return duration;
	}

}
