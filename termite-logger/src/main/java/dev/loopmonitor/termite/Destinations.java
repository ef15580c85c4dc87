package dev.loopmonitor.termite;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.loopmonitor.support.ControlCharacters;
import dev.loopmonitor.termite.internal.line.HasturFormat;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.SyslogFormat;
import dev.loopmonitor.termite.internal.sink.Channel;
import dev.loopmonitor.termite.internal.sink.ConsoleOutput;
import dev.loopmonitor.termite.internal.sink.FileOutput;
import dev.loopmonitor.termite.internal.sink.HasturOutput;
import dev.loopmonitor.termite.internal.sink.Output;
import dev.loopmonitor.termite.internal.sink.Rotation;
import dev.loopmonitor.termite.internal.sink.Slf4jOutput;
import dev.loopmonitor.termite.internal.sink.SyslogOutput;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks the settings of planned sinks, and turns them into open channels.
 */
record Destinations(Settings settings, Console console, Clock clock, Consumer<String> warnings) {

	static final String STDOUT = "stdout";

	static final String STDERR = "stderr";

	static final Set<String> CONSOLE = Set.of(STDOUT, STDERR);

	/** How the name of every syslog destination starts. */
	static final String SYSLOG = "syslog ";

	private static final String LOOPBACK = "127.0.0.1";

	private static final int MAX_FILES = 10_000;

	private static final int DEFAULT_SHIFT_BYTES = 1 << 20;

	private static final String NO_SOCKETS = "The system's syslog socket needs com.kohlschutter.junixsocket:"
			+ "junixsocket-common and junixsocket-native-common, on a system that they support. Add them, or use the "
			+ "transport UDP.";

	static String nameOf(Path file) {
		return "file " + file.toAbsolutePath().normalize();
	}

	/** Checks every sink before it opens any, and leaves none open if one fails. */
	Routing open(SinkPlan plan, Channel.Context context) {
		if (plan.sinks().size() > Routing.MAX_SINKS) {
			throw this.settings.get("sinks").refuse("A logger has at most " + Routing.MAX_SINKS + " sinks.");
		}
		boolean muted = !this.settings.get("console_print").flag(true);
		Map<Object, List<Checked>> groups = new LinkedHashMap<>();
		for (SinkPlan.Sink sink : plan.sinks()) {
			Destination destination = of(sink);
			Checked checked = new Checked(destination, format(sink), sink.get("min_level").level(0),
					sink.get("max_level").level(Setting.ABOVE_ALL));
			if (checked.min() > checked.max() && checked.min() != Setting.ABOVE_ALL) {
				warn("Termite writes nothing to " + destination.name() + ", because " + sink.get("min_level").describe()
						+ " is above its max_level. Swap the two, or remove one.");
			}
			if (!muted || !(destination.output() instanceof ConsoleOutput)) {
				groups
					.computeIfAbsent(destination.shared() ? destination.name() : groups.size(),
							(key) -> new ArrayList<>())
					.add(checked);
			}
		}
		List<Routing.Route> routes = new ArrayList<>();
		List<Output> opened = new ArrayList<>();
		for (List<Checked> group : groups.values()) {
			Destination destination = group.get(0).destination();
			try {
				Channel channel = new Channel(destination.name(), destination.output(),
						group.stream().map(Checked::format).toList(), routes.size(), context);
				opened.add(destination.output());
				Logger levelSource = (destination.output() instanceof Slf4jOutput slf4j) ? slf4j.logger() : null;
				group.forEach(
						(sink) -> routes.add(new Routing.Route(channel, sink.min(), sink.max(), levelSource, false)));
			}
			catch (IOException ex) {
				opened.forEach(Output::close);
				throw destination.setting()
					.refuse("It cannot be written (" + reason(ex) + "). Correct the path or its permissions.");
			}
		}
		return new Routing(routes, List.of(), plan.isFlat());
	}

	private void warn(String text) {
		this.warnings.accept(ControlCharacters.mask(text));
	}

	/** Leaves out the path, which the refusal already shows. */
	private static String reason(IOException failure) {
		return (failure instanceof FileSystemException named)
				? Objects.requireNonNullElse(named.getReason(), named.getClass().getSimpleName()) : failure.toString();
	}

	private LineFormat format(SinkPlan.Sink sink) {
		String color = sink.get("color").color();
		return new LineFormat(sink.get("logger_prefix?").flag(false) ? this.clock.getZone() : null,
				sink.get("logger_data?").flag(false), sink.get("newline?").flag(true),
				this.console.terminal() ? color : null);
	}

	private Destination of(SinkPlan.Sink sink) {
		return switch (sink.type()) {
			case STDOUT -> new Destination(STDOUT, new ConsoleOutput(this.console.out()), true, sink.entry());
			case STDERR -> new Destination(STDERR, new ConsoleOutput(this.console.err()), true, sink.entry());
			case "file" -> file(sink);
			case "syslog" -> syslog(sink);
			case "hastur" -> hastur(sink);
			default -> {
				String name = sink.get("logger").orValue("termite").text();
				yield new Destination("logger " + name, new Slf4jOutput(LoggerFactory.getLogger(name)), false,
						sink.entry());
			}
		};
	}

	private Destination file(SinkPlan.Sink sink) {
		Setting filename = sink.get("filename");
		Path path = path(filename);
		Setting age = sink.get("shift_age");
		Setting size = sink.get("shift_size");
		Rotation rotation = rotation(age, size.orValue(DEFAULT_SHIFT_BYTES));
		if (size.isSet() && (!age.isSet() || rotation instanceof Rotation.ByPeriod)) {
			warn("Termite never rotates " + nameOf(path) + " by size, because " + size.describe()
					+ " needs a shift_age that is the number of files to keep, such as 5.");
		}
		if (rotation instanceof Rotation.BySize && path.toString().contains("%")) {
			throw filename.refuse("Logback cannot rotate a file with % in its path. Rename it, or rotate by period.");
		}
		return new Destination(nameOf(path), new FileOutput(path, rotation, this.clock), true, filename);
	}

	private Path path(Setting setting) {
		if (setting.text().isBlank()) {
			throw setting.refuse("Give a path.");
		}
		try {
			return this.settings.ecology().workingDirectory().resolve(setting.text());
		}
		catch (InvalidPathException ex) {
			throw setting.refuse("This is not a usable path: " + ex.getReason() + ".");
		}
	}

	private static @Nullable Rotation rotation(Setting age, Setting size) {
		if (!age.isSet()) {
			return null;
		}
		if (age.isNumber()) {
			int files = (int) age.number(0, MAX_FILES);
			return (files > 0) ? new Rotation.BySize(files, size.bytes()) : null;
		}
		try {
			return Rotation.ByPeriod.valueOf(age.word().toUpperCase(Locale.ROOT));
		}
		catch (IllegalArgumentException ex) {
			throw age.refuse("Use the number of files to keep, or daily, weekly or monthly.");
		}
	}

	private Destination syslog(SinkPlan.Sink sink) {
		// In an Ecology file, logging.transport does not reach a sink that is listed.
		Setting transport = (sink.entry().file() != null) ? sink.get("transport")
				: sink.get("transport").or(this.settings.get("transport"));
		Transport chosen = transport(transport);
		String host = host(sink.get("host").or(this.settings.get("syslog_host")));
		int port = port(sink.get("port").or(this.settings.get("syslog_port")).orValue(514));
		Path socket = path(sink.get("socket")
			.or(this.settings.get("syslog_socket"))
			.orValue(System.getProperty("os.name", "").startsWith("Mac") ? "/var/run/syslog" : "/dev/log"));
		SyslogFormat.Style style = style(sink.get("format").or(this.settings.get("syslog_format")));
		SyslogFormat format = new SyslogFormat(style, this.clock.getZone());
		if (chosen != Transport.UDP && !SyslogOutput.canUseSocket()) {
			if (chosen == Transport.SOCKET) {
				throw transport.refuse(NO_SOCKETS);
			}
			warn("Termite sends syslog over UDP to " + host + ":" + port + ". " + NO_SOCKETS);
			chosen = Transport.UDP;
		}
		if (chosen == Transport.EITHER && style == SyslogFormat.Style.RFC5424) {
			warn("Termite sends RFC 5424 to " + socket + " if it can, where rsyslog does not parse it "
					+ "by default. Set the transport to UDP, or to libc if that is what you want.");
		}
		String name = switch (chosen) {
			case UDP -> host + ":" + port;
			case SOCKET -> socket.toString();
			case EITHER -> socket + " or " + host + ":" + port;
		};
		return new Destination(SYSLOG + name, new SyslogOutput(format, (chosen != Transport.UDP) ? socket : null,
				(chosen != Transport.SOCKET) ? host : null, port), false, sink.entry());
	}

	private Transport transport(Setting setting) {
		if (!setting.isSet()) {
			return Transport.EITHER;
		}
		boolean inFile = setting.file() != null;
		String text = inFile ? setting.text() : setting.word();
		if (text.equals(inFile ? "UDP" : "udp")) {
			return Transport.UDP;
		}
		if (text.equals("libc") || text.equals("syscall")) {
			return Transport.SOCKET;
		}
		if (!text.equals("auto")) {
			if (!inFile) {
				throw setting.refuse("Use udp, libc (the system's socket) or auto (the socket, then UDP).");
			}
			warn("Termite tries the system's syslog socket and then UDP, because " + setting.describe()
					+ " is not exactly UDP, libc or syscall.");
		}
		return Transport.EITHER;
	}

	static SyslogFormat.Style style(Setting setting) {
		return switch (setting.orValue("termite").word().replaceAll("[-_ ]", "")) {
			case "termite" -> SyslogFormat.Style.TERMITE;
			case "standard", "rfc3164" -> SyslogFormat.Style.STANDARD;
			case "rfc5424" -> SyslogFormat.Style.RFC5424;
			default -> throw setting.refuse("Use termite, standard or rfc5424.");
		};
	}

	private Destination hastur(SinkPlan.Sink sink) {
		String host = host(sink.get("host").or(this.settings.get("hastur_host")));
		int port = port(sink.get("udp_port").or(sink.get("port")).or(this.settings.get("hastur_port")).orValue(8125));
		return new Destination("hastur " + host + ":" + port,
				new HasturOutput(new HasturFormat(sink.get("labels").map()), host, port), false, sink.entry());
	}

	private static String host(Setting setting) {
		String host = setting.orValue(LOOPBACK).text().strip();
		if (!host.matches("[\\w.-]+|\\[?[\\p{XDigit}.]*(:[\\p{XDigit}.]*){2,8}(%\\w+)?]?")) {
			throw setting.refuse("Give a host's name or address, without a scheme or a port.");
		}
		return host;
	}

	private static int port(Setting setting) {
		return (int) setting.number(1, 65_535);
	}

	private enum Transport {

		UDP, SOCKET, EITHER

	}

	/** The two streams, and whether they take colours. */
	record Console(Supplier<OutputStream> out, Supplier<OutputStream> err, boolean terminal) {
	}

	/**
	 * An output that is ready to be opened.
	 *
	 * @param name the same for all sinks that write to one place
	 * @param shared whether such sinks must share one output
	 * @param setting the setting to name if it cannot be opened
	 */
	private record Destination(String name, Output output, boolean shared, Setting setting) {
	}

	private record Checked(Destination destination, LineFormat format, int min, int max) {
	}

}
