package dev.loopmonitor.termite.internal.line;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/**
 * Formats times to the second, and remembers the last one. For any thread.
 */
final class TimeFormat {

	private final DateTimeFormatter formatter;

	private volatile Second last = new Second(Long.MIN_VALUE, "");

	TimeFormat(String pattern, ZoneId zone) {
		this.formatter = DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(zone);
	}

	String of(Event event) {
		long epochSecond = Math.floorDiv(event.micros(), 1_000_000);
		Second second = this.last;
		if (second.epochSecond() != epochSecond) {
			second = new Second(epochSecond, this.formatter.format(Instant.ofEpochSecond(epochSecond)));
			this.last = second;
		}
		return second.text();
	}

	/** Appends the six digits after the decimal point. */
	static StringBuilder appendFraction(StringBuilder text, Event event) {
		int micros = Math.floorMod(event.micros(), 1_000_000);
		for (int limit = 100_000; limit > Math.max(micros, 1); limit /= 10) {
			text.append('0');
		}
		return text.append(micros);
	}

	private record Second(long epochSecond, String text) {
	}

}
