package dev.loopmonitor.termite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class RotationTests {

	@TempDir
	Path directory;

	private volatile Instant now = Instant.parse("2024-03-05T12:00:00Z");

	private final Clock clock = ((InstantSource) () -> this.now).withZone(ZoneOffset.ofHours(9));

	@Test
	void eightThreadsLoseAndTearNothing() throws IOException, InterruptedException {
		int limit = 100_000;
		try (TermiteLogger logger = Loggers.to(file("a.log").withData().rotate(100, limit))
			.maxWait(Loggers.PATIENCE)
			.build()) {
			List<Thread> threads = new ArrayList<>();
			for (int t = 0; t < 8; t++) {
				int writer = t;
				threads.add(logger.startThread(() -> {
					for (int i = 0; i < 12_500; i++) {
						logger.info(writer + " writes a line", Map.of("n", i));
					}
				}));
			}
			for (Thread thread : threads) {
				thread.join();
			}
		}
		Map<String, String> files = files();
		assertThat(files.size()).isGreaterThan(20);
		int[] next = new int[8];
		for (int age = files.size() - 2; age >= -1; age--) {
			String text = files.get((age >= 0) ? "a.log." + age : "a.log");
			assertThat(text.length()).isBetween((age >= 0) ? limit + 1 : 1, limit + 40);
			assertThat(text).endsWith("\n");
			text.lines().forEach((line) -> {
				int writer = line.charAt(0) - '0';
				assertThat(line).isEqualTo(writer + " writes a line {\"n\":" + next[writer]++ + "}");
			});
		}
		assertThat(next).containsOnly(12_500);
	}

	@ParameterizedTest
	@ValueSource(strings = { "a.log", "a (1).log", "a).log", "a(.log", "{a} $b.log", "a.gz", "x,y 'z'.log" })
	void keepsTheNewestFilesWhateverTheirName(String name) throws IOException {
		write(Loggers.to(file(name).rotate(3, 1)), "a", "b", "c", "d");
		assertThat(files()).isEqualTo(Map.of(name, "d\n", name + ".0", "c\n", name + ".1", "b\n"));
	}

	@Test
	void oneFileInAllIsStartedAfresh() throws IOException {
		write(Loggers.to(file("a.log").rotate(1, 1)), "a", "b");
		assertThat(files()).isEqualTo(Map.of("a.log", "b\n"));
	}

	@Test
	void whatAnEarlierRunWroteCounts() throws IOException {
		Files.writeString(this.directory.resolve("a.log"), "old line\n");
		write(Loggers.to().file(this.directory.resolve("a.log"), 2, 5), "new");
		assertThat(files()).isEqualTo(Map.of("a.log", "new\n", "a.log.0", "old line\n"));
	}

	@ParameterizedTest
	@CsvSource({ "daily, 2024-03-05T15:00:00Z, 20240305", "Weekly, 2024-03-09T15:00:00Z, 20240309",
			"monthly, 2024-03-31T15:00:00Z, 20240331" })
	void aPeriodEndsAtLocalMidnight(String period, Instant end, String suffix) throws IOException {
		try (TermiteLogger logger = Loggers.to()
			.file(this.directory.resolve("a.log"), period)
			.clock(this.clock)
			.build()) {
			logger.info("first");
			this.now = end.minusMillis(1);
			logger.info("last");
			this.now = end;
			logger.info("next");
		}
		assertThat(files()).isEqualTo(Map.of("a.log", "next\n", "a.log." + suffix, "first\nlast\n"));
	}

	@Test
	void aFileFromAnEarlierPeriodIsMovedAsideAndReplacesNothing() throws IOException {
		Files.writeString(this.directory.resolve("a.log.20240301"), "kept\n");
		Path file = Files.writeString(this.directory.resolve("a.log"), "old\n");
		Files.setLastModifiedTime(file, FileTime.from(Instant.parse("2024-03-01T00:00:00Z")));
		write(Loggers.to().file(file, "daily").clock(this.clock), "new");
		assertThat(files())
			.isEqualTo(Map.of("a.log", "new\n", "a.log.20240301", "kept\n", "a.log.20240301.1", "old\n"));
	}

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void followsAFileThatAnotherProgramRotates() throws IOException {
		try (TermiteLogger logger = Loggers.to(file("a.log")).build()) {
			logger.info("old");
			Loggers.flush(logger);
			Files.move(this.directory.resolve("a.log"), this.directory.resolve("moved"));
			Files.createFile(this.directory.resolve("a.log"));
			logger.info("new");
		}
		assertThat(files()).isEqualTo(Map.of("a.log", "new\n", "moved", "old\n"));
	}

	@Test
	void aLineLargerThanTheBufferKeepsItsPlace() throws IOException {
		String large = "x".repeat(200_000);
		write(Loggers.to(file("a.log")), "a", large, "b");
		assertThat(files()).isEqualTo(Map.of("a.log", "a\n" + large + "\nb\n"));
	}

	private SinkSettings file(String name) {
		return SinkSettings.file(this.directory.resolve(name));
	}

	private static void write(TermiteBuilder builder, String... lines) {
		try (TermiteLogger logger = builder.build()) {
			Stream.of(lines).forEach(logger::info);
		}
	}

	private Map<String, String> files() throws IOException {
		Map<String, String> files = new TreeMap<>();
		try (Stream<Path> paths = Files.list(this.directory)) {
			for (Path path : paths.toList()) {
				files.put(path.getFileName().toString(), Files.readString(path));
			}
		}
		return files;
	}

}
