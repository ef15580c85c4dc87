package dev.loopmonitor.termite;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.loopmonitor.ecology.Ecology;

import static org.assertj.core.api.Assertions.assertThat;

/** Builds loggers that take nothing from the machine, and have no default sinks. */
final class Loggers {

	static final Duration PATIENCE = Duration.ofSeconds(30);

	static final Clock CLOCK = Clock.fixed(Instant.parse("2024-03-05T07:08:09.000321Z"), ZoneOffset.UTC);

	static final long PID = ProcessHandle.current().pid();

	private Loggers() {
	}

	static TermiteBuilder to(SinkSettings... sinks) {
		return TermiteLogger.builder()
			.ecology(Ecology.builder().variables(Map.of()).program("shop").read())
			.variables(Map.of())
			.clock(CLOCK)
			.closeTimeout(PATIENCE)
			.sinks(sinks);
	}

	static Ecology ecology(Path directory, String json) throws IOException {
		Path file = directory.resolve("test.ecology");
		// Overwriting would make ext4 flush the file to the disk, each time.
		Files.deleteIfExists(file);
		Files.writeString(file, json);
		return Ecology.builder().variables(Map.of()).workingDirectory(directory).requiredFile("test.ecology").read();
	}

	static void flush(TermiteLogger logger) {
		assertThat(logger.flush(PATIENCE)).as("flushed in time").isTrue();
	}

	/** Returns the current thread as Termite's lines name it. */
	static String tid() {
		Thread thread = Thread.currentThread();
		return thread.getName().equals("main") ? "main" : Long.toString(thread.getId());
	}

	/** Returns the command for another JVM, with the class-path entries that pass. */
	static List<String> java(Predicate<String> entries, Class<?> main, String... arguments) {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1",
						"-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp",
						Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
							.filter(entries)
							.collect(Collectors.joining(File.pathSeparator)),
						main.getName()));
		command.addAll(List.of(arguments));
		return command;
	}

}
