package dev.loopmonitor.hastur;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;

/**
 * Turns the timestamps that callers give into microseconds since the epoch.
 */
final class Timestamps {

	private static final long SECONDS_1971 = 31_536_000L;

	private static final long SECONDS_2100 = 4_102_444_800L;

	private Timestamps() {
	}

	static long micros(Instant instant) {
		try {
			return Math.addExact(Math.multiplyExact(instant.getEpochSecond(), 1_000_000L), instant.getNano() / 1000);
		}
		catch (ArithmeticException ex) {
			throw new IllegalArgumentException(instant + " does not fit in 64 bits of microseconds", ex);
		}
	}

	/** Guesses the unit from the size. The four ranges do not overlap. */
	static long micros(Number number) {
		BigDecimal value = decimal(number);
		for (int digits = 0; digits <= 9; digits += 3) {
			if (value.compareTo(BigDecimal.valueOf(SECONDS_1971, -digits)) >= 0
					&& value.compareTo(BigDecimal.valueOf(SECONDS_2100, -digits)) <= 0) {
				return value.scaleByPowerOfTen(6 - digits).setScale(0, RoundingMode.FLOOR).longValueExact();
			}
		}
		throw refusal(number);
	}

	private static BigDecimal decimal(Number number) {
		if (number instanceof Long || number instanceof Integer) {
			return BigDecimal.valueOf(number.longValue());
		}
		try {
			// The printed digits are the ones that the caller meant, also for a double.
			return new BigDecimal(number.toString());
		}
		catch (NumberFormatException ex) {
			throw refusal(number);
		}
	}

	private static IllegalArgumentException refusal(Number number) {
		return new IllegalArgumentException("The timestamp " + number + " is not between 1971 and 2100 in seconds,"
				+ " milliseconds, microseconds or nanoseconds. For another time, pass an Instant");
	}

}
