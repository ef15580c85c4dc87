package dev.loopmonitor.termite;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.termite.internal.line.Host;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Replays the cases recorded from the Ruby library, through real sockets and files.
 */
class RecordedLinesTests {

	private static final Path CASES = Path.of("src/test/resources/compat");

	private static final JsonMapper JSON = JsonMapper.shared();

	/** What the C library would send for the facility "user". */
	private static final Pattern LOCAL = Pattern
		.compile("(?s)<(\\d+)>\\w{3} [ \\d]\\d [\\d:]{8} (.*?)\\[" + Loggers.PID + "]: (.*)");

	private static final List<String> SEVERITIES = List.of("emerg", "alert", "crit", "err", "warning", "notice", "info",
			"debug");

	private final Listener syslog = Listener.udp();

	private final Listener hastur = Listener.udp();

	private final ByteArrayOutputStream out = new ByteArrayOutputStream();

	private final ByteArrayOutputStream err = new ByteArrayOutputStream();

	private final List<String> enabled = new ArrayList<>();

	@TempDir
	Path work;

	@TempDir
	Path sockets;

	private Listener local;

	private String otherTid = "";

	static Stream<Named<String>> cases() throws IOException {
		return Files.readAllLines(CASES.resolve("termite-lines.jsonl"))
			.stream()
			.map((line) -> Named.of(JSON.readTree(line).get("id").asString(), line));
	}

	@BeforeEach
	void listen() throws IOException {
		this.local = Listener.unix(this.sockets.resolve("log"));
	}

	@AfterEach
	void stopListening() throws IOException {
		this.syslog.close();
		this.hastur.close();
		this.local.close();
	}

	@ParameterizedTest
	@MethodSource("cases")
	void replay(String line) throws IOException {
		JsonNode recorded = JSON.readTree(line.replace("\"${HASTUR_PORT}\"", Integer.toString(this.hastur.port())));
		TermiteBuilder builder = configure(recorded.get("config"));
		if (recorded.get("expect").has("config_error")) {
			assertThatExceptionOfType(TermiteConfigurationException.class).isThrownBy(builder::build);
			return;
		}
		try (TermiteLogger logger = builder.build()) {
			recorded.get("calls").forEach((call) -> call(logger, call));
		}
		check(JSON.readTree(recorded.get("expect")
			.toString()
			.replace("\"${PID}\"", Long.toString(Loggers.PID))
			.replace("${PID}", Long.toString(Loggers.PID))
			.replace("${HOST}", Host.name())
			.replace("${TID}", Loggers.tid())
			.replace("${OTHER_TID}", this.otherTid)));
	}

	private TermiteBuilder configure(JsonNode config) throws IOException {
		Map<String, String> variables = new HashMap<>();
		config.path("env").forEachEntry((name, value) -> variables.put(name, value.asString()));
		Ecology.Builder ecology = Ecology.builder()
			.workingDirectory(this.work)
			.variables(variables)
			.program(config.path("program").asString("unnamed"));
		if (config.has("ecology")) {
			ecology
				.requiredFile(Files.writeString(this.work.resolve("inline.ecology"), config.get("ecology").toString())
					.toString());
		}
		else if (config.has("ecology_file")) {
			copyEcologyFiles();
			ecology.requiredFile(config.get("ecology_file").asString());
		}
		OffsetDateTime now = OffsetDateTime.parse(config.get("clock").asString());
		TermiteBuilder builder = TermiteLogger.builder()
			.ecology(ecology.read())
			.variables(variables)
			.clock(Clock.fixed(now.toInstant(), now.getOffset()))
			.closeTimeout(Loggers.PATIENCE)
			.console(this.out, this.err, config.path("tty").asBoolean(false))
			.option("syslog_port", this.syslog.port())
			.option("hastur_port", this.hastur.port())
			.option("syslog_socket", this.sockets.resolve(config.has("local_syslog") ? "missing" : "log"));
		config.path("options").forEachEntry((key, value) -> {
			if (key.equals("component")) {
				builder.component(value.asString());
			}
			else {
				builder.option(key, plain(value));
			}
		});
		return config.has("file") ? builder.file(Path.of(config.get("file").asString())) : builder;
	}

	private void copyEcologyFiles() throws IOException {
		Path from = CASES.resolve("ecology");
		try (Stream<Path> files = Files.walk(from)) {
			for (Path file : files.filter((path) -> path.toString().endsWith(".ecology")).toList()) {
				Path copy = this.work.resolve(from.relativize(file).toString());
				Files.createDirectories(copy.getParent());
				Files.copy(file, copy);
			}
		}
	}

	private void call(TermiteLogger logger, JsonNode call) {
		Level level = call.hasNonNull("level") ? Level.valueOf(call.get("level").asString().toUpperCase(Locale.ROOT))
				: null;
		switch (call.get("op").asString()) {
			case "log" -> onThread(call, () -> log(logger, level, call));
			case "append" -> logger.append(plain(call.get("message")));
			case "set_level" -> logger.setLevel(level);
			case "silence" -> {
				Runnable block = () -> call.get("calls").forEach((inner) -> call(logger, inner));
				if (level != null) {
					logger.silence(level, block);
				}
				else {
					logger.silence(block);
				}
			}
			case "enabled_levels" -> Stream.of(Level.values())
				.filter(logger::isEnabled)
				.forEach((each) -> this.enabled.add(each.name().toLowerCase(Locale.ROOT)));
			default -> throw new IllegalArgumentException(call.toString());
		}
	}

	private void onThread(JsonNode call, Runnable action) {
		if (!call.has("other_thread")) {
			action.run();
			return;
		}
		Thread thread = new Thread(action);
		this.otherTid = Long.toString(thread.getId());
		thread.start();
		try {
			thread.join();
		}
		catch (InterruptedException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private static void log(TermiteLogger logger, Level level, JsonNode call) {
		TermiteLogger view = call.has("component") ? logger.withComponent((String) plain(call.get("component")))
				: logger;
		Object message = plain(call.get("message"));
		view.withApplication((String) plain(call.get("application")))
			.log(level, call.has("lazy") ? (Supplier<?>) () -> message : message,
					plain(call.get(call.has("data_json") ? "data_json" : "data")));
	}

	private void check(JsonNode expect) throws IOException {
		assertThat(this.syslog.received()).isEqualTo(list(expect.path("syslog")));
		assertThat(this.hastur.received()).map((text) -> JSON.readValue(text, Object.class))
			.isEqualTo(list(expect.path("hastur")));
		assertThat(this.local.received()).map(RecordedLinesTests::asCall).isEqualTo(list(expect.path("local_syslog")));
		assertThat(this.enabled).isEqualTo(list(expect.path("enabled_levels")));
		assertThat(this.out.toString(StandardCharsets.UTF_8)).isEqualTo(expect.path("stdout").asString(""));
		assertThat(this.err.toString(StandardCharsets.UTF_8))
			.matches(Pattern.quote(expect.path("stderr").asString("")).replace("${TEXT}", "\\E(?s:.+)\\Q"));
		assertThat(writtenFiles()).isEqualTo(expect.has("files") ? plain(expect.get("files")) : Map.of());
	}

	private static Map<String, String> asCall(String datagram) {
		Matcher parts = LOCAL.matcher(datagram);
		assertThat(parts.matches()).as(datagram).isTrue();
		return Map.of("severity", SEVERITIES.get(Integer.parseInt(parts.group(1)) - 8), "ident", parts.group(2), "text",
				parts.group(3));
	}

	private Map<String, String> writtenFiles() throws IOException {
		Map<String, String> written = new HashMap<>();
		try (Stream<Path> files = Files.walk(this.work)) {
			for (Path file : files.filter(Files::isRegularFile).toList()) {
				if (!file.toString().endsWith(".ecology")) {
					written.put(this.work.relativize(file).toString(), Files.readString(file));
				}
			}
		}
		return written;
	}

	private static Object list(JsonNode node) {
		return node.isMissingNode() ? List.of() : plain(node);
	}

	private static Object plain(JsonNode node) {
		return (node != null) ? JSON.treeToValue(node, Object.class) : null;
	}

}
