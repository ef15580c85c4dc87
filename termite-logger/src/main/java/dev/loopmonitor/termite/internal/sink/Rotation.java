package dev.loopmonitor.termite.internal.sink;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;

/**
 * When a file is moved aside.
 */
public sealed interface Rotation {

	/**
	 * Rotation of a file that has grown larger than {@code bytes}.
	 *
	 * @param files how many are kept, the current one included
	 */
	record BySize(int files, long bytes) implements Rotation {
	}

	/** Rotation at the end of a calendar period. Weeks end on Saturday, as in Ruby. */
	enum ByPeriod implements Rotation {

		DAILY, WEEKLY, MONTHLY;

		LocalDate lastDay(LocalDate day) {
			return switch (this) {
				case DAILY -> day;
				case WEEKLY -> day.with(TemporalAdjusters.nextOrSame(DayOfWeek.SATURDAY));
				case MONTHLY -> day.with(TemporalAdjusters.lastDayOfMonth());
			};
		}

	}

}
