package dev.loopmonitor.termite.internal.line;

import java.util.Locale;

/**
 * What each format calls a level.
 */
public enum Severity {

	DEBUG(7, "DEBUG"), INFO(6, "INFO"), WARN(4, "WARN"), ERROR(3, "ERROR"), FATAL(2, "FATAL"), UNKNOWN(1, "ANY");

	final int syslogCode;

	final String prefixStart;

	final String prefixEnd;

	final String lowerCase = name().toLowerCase(Locale.ROOT);

	Severity(int syslogCode, String label) {
		this.syslogCode = syslogCode;
		this.prefixStart = label.charAt(0) + ", [";
		this.prefixEnd = " #" + Host.PID + "] " + " ".repeat(5 - label.length()) + label + " -- : ";
	}

	/** Returns the number used in configuration. */
	@SuppressWarnings("EnumOrdinal")
	public int number() {
		return ordinal();
	}

}
