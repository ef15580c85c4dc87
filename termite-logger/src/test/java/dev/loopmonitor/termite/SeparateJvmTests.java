package dev.loopmonitor.termite;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.ecology.Ecology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What needs a process of its own: its end, its limits and its class path, which here has
 * none of the optional libraries.
 */
class SeparateJvmTests {

	@TempDir
	Path directory;

	@Test
	void shutdownFlushesAndIsNotHeldUpByAPipeThatNobodyReads() throws Exception {
		run(java("exit"));
		assertThat(Files.readAllLines(this.directory.resolve("a.log"))).hasSize(5001).endsWith("from a hook");
	}

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void aFullFileLosesCountedLinesAndRecovers() throws Exception {
		List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -f 16 && exec \"$@\"", "sh"));
		command.addAll(java("full"));
		assertThat(run(command)).contains("Termite has trouble writing to file");
		long whole = Files.readAllLines(this.directory.resolve("a.old")).stream().filter(Main.LINE::equals).count();
		assertThat(whole).isBetween(10L, 999L);
		assertThat(Files.readString(this.directory.resolve("a.log")).strip())
			.startsWith("back\nTermite dropped " + (1000 - whole) + " events for file");
	}

	@Test
	void withoutJunixsocketSyslogFallsBackToUdp() throws Exception {
		try (Listener syslog = Listener.udp()) {
			assertThat(run(java("fallback", Integer.toString(syslog.port())))).contains("Termite sends syslog over UDP",
					"refused: Termite setting sinks[0].transport is 'libc'", "junixsocket-common");
			assertThat(syslog.received()).singleElement().asString().endsWith("]: [main] tick {\"k\":\"v\"}");
		}
	}

	private static List<String> java(String... arguments) {
		return Loggers.java(
				(entry) -> entry
					.matches(".*(classes|monitor-support-.*|(slf4j-api|logback-core|jackson-\\w+)-[\\d.]+\\.jar)"),
				Main.class, arguments);
	}

	private String run(List<String> command) throws IOException, InterruptedException {
		Process process = new ProcessBuilder(command).directory(this.directory.toFile()).start();
		try {
			assertThat(process.waitFor(60, TimeUnit.SECONDS)).as("ended").isTrue();
			String stderr = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
			assertThat(process.exitValue()).as(stderr).isZero();
			return stderr;
		}
		finally {
			process.destroyForcibly();
		}
	}

	static final class Main {

		static final String LINE = "x".repeat(100);

		private static final Path FILE = Path.of("a.log");

		private Main() {
		}

		public static void main(String[] args) throws IOException {
			TermiteBuilder builder = TermiteLogger.builder().ecology(Ecology.builder().variables(Map.of()).read());
			switch (args[0]) {
				case "exit" -> exit(builder);
				case "full" -> full(builder);
				default -> fallback(builder, args[1]);
			}
		}

		private static void exit(TermiteBuilder builder) {
			TermiteLogger logger = builder.sinks(SinkSettings.of("stdout"), SinkSettings.file(FILE))
				.closeTimeout(Duration.ofSeconds(2))
				.build();
			Runtime.getRuntime().addShutdownHook(new Thread(() -> logger.info("from a hook")));
			for (int i = 0; i < 5000; i++) {
				logger.info(LINE);
			}
		}

		private static void full(TermiteBuilder builder) throws IOException {
			try (TermiteLogger logger = builder.sinks(SinkSettings.file(FILE)).build()) {
				for (int i = 0; i < 1000; i++) {
					logger.info(LINE);
				}
				logger.flush(Duration.ofSeconds(30));
				Files.move(FILE, Path.of("a.old"));
				logger.info("back");
			}
		}

		private static void fallback(TermiteBuilder builder, String port) {
			builder.option("syslog_port", port).option("syslog_socket", "absent.socket");
			try (TermiteLogger logger = builder.sinks(SinkSettings.of("syslog")).build()) {
				logger.warn("tick", Map.of("k", "v"));
			}
			try {
				builder.sinks(SinkSettings.of("syslog").with("transport", "libc")).build().close();
			}
			catch (TermiteConfigurationException ex) {
				System.err.println("refused: " + ex.getMessage());
			}
		}

	}

}
