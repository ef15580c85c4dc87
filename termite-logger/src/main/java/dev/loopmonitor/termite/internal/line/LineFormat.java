package dev.loopmonitor.termite.internal.line;

import java.time.ZoneId;

import org.jspecify.annotations.Nullable;

/**
 * The text that one sink makes of an event. For any thread.
 */
public final class LineFormat {

	public static final LineFormat PLAIN = new LineFormat(null, false, true, null);

	private static final String RESET = "\033[0m";

	private final @Nullable TimeFormat stamp;

	private final boolean data;

	private final boolean newline;

	private final @Nullable String color;

	/**
	 * Creates a format.
	 * @param prefixZone the zone of the prefix's time, or null for no prefix
	 * @param color the escape sequence that starts the colour
	 */
	public LineFormat(@Nullable ZoneId prefixZone, boolean data, boolean newline, @Nullable String color) {
		this.stamp = (prefixZone != null) ? new TimeFormat("uuuu-MM-dd'T'HH:mm:ss.", prefixZone) : null;
		this.data = data;
		this.newline = newline;
		this.color = color;
	}

	/** Returns the message with prefix and data, as syslog and Hastur take it. */
	String message(Event event) {
		return (this.stamp == null && !this.data) ? event.text() : append(new StringBuilder(160), event).toString();
	}

	/** Returns the message with its newline and colour, as a stream takes it. */
	public String line(Event event) {
		StringBuilder line = new StringBuilder(160);
		if (this.color != null) {
			line.append(this.color);
		}
		append(line, event);
		if (this.newline) {
			line.append('\n');
		}
		return ((this.color != null) ? line.append(RESET) : line).toString();
	}

	private StringBuilder append(StringBuilder line, Event event) {
		if (this.stamp != null) {
			line.append(event.severity().prefixStart).append(this.stamp.of(event));
			TimeFormat.appendFraction(line, event).append(event.severity().prefixEnd);
		}
		line.append(event.text());
		return this.data ? event.appendJson(line.append(' ')) : line;
	}

}
