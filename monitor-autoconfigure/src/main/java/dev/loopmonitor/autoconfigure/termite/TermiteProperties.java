package dev.loopmonitor.autoconfigure.termite;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Settings of the Termite logger. What is set here wins over the Ecology file, so most
 * have no default of their own.
 *
 * @param enabled Whether to create the logger. The Ecology file is read either way.
 * @param ecology Path of an Ecology file, or "classpath:" and its name. It must exist.
 * @param application Name in syslog and Hastur lines. Defaults to the Ecology file's,
 * then to spring.application.name, then to the program's.
 * @param component Component of calls that name none.
 * @param level Level below which no sink gets an event, as a name or a number from 0 to
 * 5, or off. Defaults to debug.
 * @param fields Data of every event. Each entry replaces the Ecology file's of that name.
 * @param consolePrint Whether stdout and stderr sinks write. Defaults to true.
 * @param sinks Sinks that replace those of the Ecology file and the flat form. No syslog
 * sink is added.
 * @param stdoutLevel Lowest level on stdout in the flat form. Defaults to info.
 * @param stderrLevel Lowest level on stderr in the flat form, where stdout stops.
 * Defaults to error.
 * @param stdoutColor Colour of stdout on a terminal in the flat form. Defaults to blue.
 * @param stderrColor Colour of stderr on a terminal in the flat form. Defaults to red.
 * @param useLoggerPrefix Whether console and file lines of the flat form start with the
 * level, time and process id.
 * @param stdoutLoggerPrefix Whether stdout has that prefix in the flat form.
 * @param stderrLoggerPrefix Whether stderr has that prefix in the flat form.
 * @param filename File of the flat form. $env, $cwd, $pid and $app are substituted.
 * @param shiftAge Number of files that the flat form keeps in all, or daily, weekly or
 * monthly. Defaults to no rotation.
 * @param shiftSize Size above which the flat form's file is rotated. Defaults to 1MB.
 * @param transport How syslog is reached: udp, libc (the system's socket) or auto (the
 * socket, then UDP). Defaults to auto.
 * @param syslog Defaults of every syslog sink.
 * @param hastur Defaults of every Hastur sink.
 * @param queue Bounds of each sink's queue.
 */
@ConfigurationProperties(TermiteProperties.PREFIX)
public record TermiteProperties(@DefaultValue("true") boolean enabled, @Nullable String ecology,
		@Nullable String application, @Nullable String component, @Nullable String level,
		@Nullable Map<String, Object> fields, @Nullable Boolean consolePrint, @Nullable List<Sink> sinks,
		@Nullable String stdoutLevel, @Nullable String stderrLevel, @Nullable String stdoutColor,
		@Nullable String stderrColor, @Nullable Boolean useLoggerPrefix, @Nullable Boolean stdoutLoggerPrefix,
		@Nullable Boolean stderrLoggerPrefix, @Nullable String filename, @Nullable String shiftAge,
		@Nullable DataSize shiftSize, @Nullable String transport, @DefaultValue Syslog syslog,
		@DefaultValue Hastur hastur, @DefaultValue Queue queue) {

	static final String PREFIX = "loopmonitor.termite";

	/**
	 * One sink.
	 *
	 * @param type Kind of sink: stdout, stderr, file, syslog, hastur or slf4j.
	 * @param minLevel Lowest level that it takes.
	 * @param maxLevel Highest level that it takes.
	 * @param loggerPrefix Whether lines start with the level, time and process id.
	 * @param loggerData Whether the data follows the message.
	 * @param newline Whether a newline ends each line. Defaults to true.
	 * @param color Colour on a terminal, as a name or #rrggbb.
	 * @param filename Path of a file sink.
	 * @param shiftAge Number of files to keep in all, or daily, weekly or monthly.
	 * @param shiftSize Size above which the file is rotated. Defaults to 1MB.
	 * @param transport How a syslog sink sends: udp, libc or auto.
	 * @param format Header of a syslog sink: termite, standard or rfc5424.
	 * @param host Host of a syslog or Hastur sink.
	 * @param port UDP port of a syslog or Hastur sink.
	 * @param udpPort Ecology's name for the port of a Hastur sink.
	 * @param socket Path of the Unix socket of a syslog sink.
	 * @param labels Labels of a Hastur sink, which win over all others.
	 * @param logger Logger of an slf4j sink. Defaults to "termite".
	 */
	public record Sink(@Nullable String type, @Nullable String minLevel, @Nullable String maxLevel,
			@Nullable Boolean loggerPrefix, @Nullable Boolean loggerData, @Nullable Boolean newline,
			@Nullable String color, @Nullable String filename, @Nullable String shiftAge, @Nullable DataSize shiftSize,
			@Nullable String transport, @Nullable String format, @Nullable String host, @Nullable Integer port,
			@Nullable Integer udpPort, @Nullable String socket, @Nullable Map<String, Object> labels,
			@Nullable String logger) {
	}

	/**
	 * Defaults of every syslog sink, those of the Ecology file included.
	 *
	 * @param host Host for syslog over UDP. Defaults to 127.0.0.1.
	 * @param port Port for syslog over UDP. Defaults to 514.
	 * @param socket Path of the system's syslog socket. Defaults to /dev/log, or on macOS
	 * to /var/run/syslog.
	 * @param format Header of syslog lines: termite, standard or rfc5424. Defaults to
	 * termite.
	 */
	public record Syslog(@Nullable String host, @Nullable Integer port, @Nullable String socket,
			@Nullable String format) {
	}

	/**
	 * Defaults of every Hastur sink, those of the Ecology file included.
	 *
	 * @param host Host of the Hastur agent. Defaults to 127.0.0.1.
	 * @param port Port of the Hastur agent. Defaults to 8125.
	 */
	public record Hastur(@Nullable String host, @Nullable Integer port) {
	}

	/**
	 * Bounds of each sink's queue.
	 *
	 * @param size Most events that a sink's queue holds.
	 * @param bytes Most memory that a sink's queue holds.
	 * @param maxWait How long a call waits for room. A call on an event loop never waits.
	 * @param closeTimeout How long closing and JVM shutdown wait for the sinks.
	 */
	public record Queue(@DefaultValue("16384") int size, @DefaultValue("16MB") DataSize bytes,
			@DefaultValue("1s") Duration maxWait, @DefaultValue("5s") Duration closeTimeout) {
	}

}
