package dev.loopmonitor.loop.internal.text;

import java.util.List;

import org.jspecify.annotations.Nullable;

/** A log entry of several lines, in which no value can start a line of its own. */
public final class Report {

	private final StringBuilder text;

	public Report(String headline) {
		this.text = new StringBuilder(Text.printable(headline));
	}

	/** Adds a line, unless its value is unknown. */
	public void field(String name, @Nullable String value) {
		if (value != null) {
			this.text.append("\n  ").append(name).append(": ").append(Text.printable(value));
		}
	}

	/** Adds a folded stack, unless it is empty. */
	public void stack(String title, List<String> frames) {
		if (!frames.isEmpty()) {
			this.text.append("\n  ").append(title).append(':');
			for (String frame : frames) {
				this.text.append(frame.startsWith("...") ? "\n    " : "\n    at ").append(Text.printable(frame));
			}
		}
	}

	@Override
	public String toString() {
		return this.text.toString();
	}

}
