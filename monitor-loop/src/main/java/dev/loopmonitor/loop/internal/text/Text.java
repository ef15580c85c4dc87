package dev.loopmonitor.loop.internal.text;

import java.util.regex.Pattern;

/** Makes names safe to keep and to log. */
public final class Text {

	private static final int MAX_NAME_LENGTH = 120;

	private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

	private Text() {
	}

	/** Cuts a name, such as a thread's, to a bounded length. */
	public static String bounded(String name) {
		if (name.length() <= MAX_NAME_LENGTH) {
			return name;
		}
		int end = MAX_NAME_LENGTH - (Character.isLowSurrogate(name.charAt(MAX_NAME_LENGTH)) ? 1 : 0);
		return name.substring(0, end) + "...";
	}

	/** Returns a thread's name without the numbers at its end. */
	public static String stem(String threadName) {
		int end = threadName.length();
		while (end > 0 && "0123456789-_#. ".indexOf(threadName.charAt(end - 1)) >= 0) {
			end--;
		}
		return bounded((end > 0) ? threadName.substring(0, end) : "unnamed");
	}

	/** Replaces what could start a new log line or steer a terminal with a space. */
	public static String printable(String text) {
		return UNPRINTABLE.matcher(text).replaceAll(" ");
	}

}
