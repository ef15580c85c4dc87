package dev.loopmonitor.termite.internal.line;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;

import dev.loopmonitor.support.DatagramSender;

/**
 * The syslog lines of an event. A line feed never survives: each line of the message gets
 * a true header of its own, so none can pass for one. For any thread.
 */
public final class SyslogFormat {

	static final int MAX_DATAGRAM = DatagramSender.MAX_BYTES;

	private static final byte[] CUT = "[cut]".getBytes(StandardCharsets.UTF_8);

	private static final int USER = 1 << 3;

	private static final int LOCAL6 = 22 << 3;

	private final Style style;

	private final TimeFormat stamp;

	private final TimeFormat offset;

	private final String host = Host.name();

	public SyslogFormat(Style style, ZoneId zone) {
		this.style = style;
		this.stamp = new TimeFormat((style == Style.RFC5424) ? "uuuu-MM-dd'T'HH:mm:ss." : "MMM ppd HH:mm:ss", zone);
		this.offset = new TimeFormat("XXX", zone);
	}

	/** Returns the lines of the message, which are none if it is empty. */
	public static List<String> lines(Event event, LineFormat format) {
		String text = withoutNul(format.message(event));
		// Like Ruby's split, this leaves out empty lines at the end.
		return text.isEmpty() ? List.of() : Arrays.asList(text.split("\n"));
	}

	/** Returns what follows each line: a space and the data. */
	public static String trailer(Event event) {
		String json = event.json();
		// Between the tokens of JSON, a space is as good as a line break.
		return " " + ((event.data() instanceof String) ? withoutNul(json).replace('\n', ' ').replace('\r', ' ') : json);
	}

	/** Some daemons take what follows a NUL for a new message, header and all. */
	private static String withoutNul(String text) {
		return text.replace("\0", "#000");
	}

	/**
	 * Returns what precedes each line.
	 * @param local whether it goes to the system's socket, which adds the host itself
	 */
	public String header(Event event, boolean local) {
		String application = event.origin().application();
		String component = event.origin().component();
		boolean libc = local && this.style == Style.TERMITE;
		StringBuilder header = new StringBuilder(96);
		header.append('<').append((libc ? USER : LOCAL6) + event.severity().syslogCode).append('>');
		if (this.style == Style.RFC5424) {
			TimeFormat.appendFraction(header.append("1 ").append(this.stamp.of(event)), event);
			header.append(this.offset.of(event)).append(' ').append(this.host).append(' ');
			header.append(Text.token(application, 48)).append(' ').append(Host.PID).append(' ');
			header.append(Text.token((component != null) ? component : "", 32)).append(" - ");
		}
		else {
			boolean standard = this.style == Style.STANDARD;
			String banned = standard ? "[]: /" : "[]";
			header.append(this.stamp.of(event)).append(' ').append(local ? "" : this.host + " ");
			header.append(Text.name(application, banned));
			if (component != null) {
				header.append(standard ? '/' : ':').append(Text.name(component, banned));
			}
			header.append((standard || local) ? "[" : " [").append(Host.PID).append("]: ");
		}
		return (libc ? header : header.append('[').append(Text.name(event.thread(), "[]")).append("] ")).toString();
	}

	/**
	 * Joins the parts. If they do not fit, the line is cut so that the data stays whole.
	 * @throws IllegalArgumentException if the data alone is too large
	 */
	public static ByteBuffer datagram(String header, String line, String trailer) {
		byte[] whole = (header + line + trailer).getBytes(StandardCharsets.UTF_8);
		if (whole.length <= MAX_DATAGRAM) {
			return ByteBuffer.wrap(whole);
		}
		byte[] end = trailer.getBytes(StandardCharsets.UTF_8);
		int kept = MAX_DATAGRAM - CUT.length - end.length;
		if (kept < header.getBytes(StandardCharsets.UTF_8).length) {
			throw new IllegalArgumentException("its data does not fit in a datagram of " + MAX_DATAGRAM + " bytes");
		}
		while ((whole[kept] & 0xC0) == 0x80) {
			kept--;
		}
		return ByteBuffer.allocate(MAX_DATAGRAM).put(whole, 0, kept).put(CUT).put(end).flip();
	}

	/** The forms of header. */
	public enum Style {

		/** Termite's own, byte for byte. */
		TERMITE,

		/** A tag from which syslog daemons can read the program and the process id. */
		STANDARD,

		/** RFC 5424, with the component as the message id. */
		RFC5424

	}

}
