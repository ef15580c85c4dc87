package dev.loopmonitor.termite;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

import org.jspecify.annotations.Nullable;

/**
 * One sink, with the keys that an entry of {@code sinks} has in an Ecology file.
 * Immutable. Values are checked when the logger is built.
 */
public final class SinkSettings {

	static final Set<String> KEYS = Set.of("type", "min_level", "max_level", "logger_prefix?", "logger_data?",
			"newline?", "color", "filename", "shift_age", "shift_size", "transport", "format", "host", "port", "socket",
			"udp_port", "labels", "logger");

	private final Map<String, Object> values;

	private SinkSettings(Map<String, Object> values) {
		this.values = values;
	}

	/**
	 * Starts a sink.
	 * @param type {@code stdout}, {@code stderr}, {@code file}, {@code syslog},
	 * {@code hastur} or {@code slf4j}
	 */
	public static SinkSettings of(String type) {
		return new SinkSettings(Map.of("type", type));
	}

	/** Starts a file sink. */
	public static SinkSettings file(Path file) {
		return of("file").with("filename", file.toString());
	}

	/** Starts a syslog sink that uses only UDP. */
	public static SinkSettings syslogUdp(String host, int port) {
		return of("syslog").with("transport", "UDP").with("host", host).with("port", port);
	}

	/** Starts a syslog sink that uses only a Unix socket. It needs junixsocket. */
	public static SinkSettings syslogSocket(Path socket) {
		return of("syslog").with("transport", "libc").with("socket", socket.toString());
	}

	/** Starts a Hastur sink. */
	public static SinkSettings hastur(String host, int port) {
		return of("hastur").with("host", host).with("port", port);
	}

	/** Returns a copy that takes only the levels from {@code min} to {@code max}. */
	public SinkSettings levels(Level min, Level max) {
		return with("min_level", min).with("max_level", max);
	}

	/** Returns a copy whose lines start with the level, time and process id. */
	public SinkSettings withPrefix() {
		return with("logger_prefix?", true);
	}

	/** Returns a copy whose lines end with the data. */
	public SinkSettings withData() {
		return with("logger_data?", true);
	}

	/**
	 * Returns a copy that rotates its file by size.
	 * @param files how many to keep, the current one included
	 */
	public SinkSettings rotate(int files, long bytes) {
		return with("shift_age", files).with("shift_size", bytes);
	}

	/**
	 * Returns a copy with one more setting.
	 * @param key as an Ecology file spells it
	 * @param value null leaves the setting as it is
	 */
	public SinkSettings with(String key, @Nullable Object value) {
		if (!KEYS.contains(key)) {
			throw new TermiteConfigurationException(null, key, value,
					"A sink has no such setting. Use one of " + new TreeSet<>(KEYS) + ".");
		}
		Map<String, Object> copy = new LinkedHashMap<>(this.values);
		if (value != null) {
			copy.put(key, value);
		}
		return new SinkSettings(copy);
	}

	Map<String, Object> values() {
		return this.values;
	}

}
