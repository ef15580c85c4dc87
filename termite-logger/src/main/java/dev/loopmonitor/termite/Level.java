package dev.loopmonitor.termite;

import dev.loopmonitor.termite.internal.line.Severity;

/**
 * Termite's six levels, lowest first. The ordinal is the number that stands for a level
 * in configuration.
 */
@SuppressWarnings("EnumOrdinal")
public enum Level {

	/** Syslog's {@code debug}. */
	DEBUG,

	/** Syslog's {@code info}. */
	INFO,

	/** Syslog's {@code warning}. */
	WARN,

	/** Syslog's {@code err}. */
	ERROR,

	/** Syslog's {@code crit}. */
	FATAL,

	/** Syslog's {@code alert}, and the level of a call that gives none. */
	UNKNOWN;

	private static final Severity[] SEVERITIES = Severity.values();

	int number() {
		return ordinal();
	}

	Severity severity() {
		return SEVERITIES[ordinal()];
	}

	/** Returns the lowest level that a threshold lets through, or the highest of all. */
	static Level at(int threshold) {
		return values()[Math.max(0, Math.min(threshold, UNKNOWN.number()))];
	}

}
