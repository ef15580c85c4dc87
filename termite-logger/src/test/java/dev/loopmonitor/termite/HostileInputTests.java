package dev.loopmonitor.termite;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Seeded noise in all that a caller or a file can supply.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HostileInputTests {

	private static final JsonMapper JSON = JsonMapper.shared();

	private static final List<String> PIECES = List.of("\n", "\r", "\0", "\"", "\\", "{", "}", "[", "]", ":", " ", "\t",
			"\033", "\033[", "\033]", "\007", "m", "1;", "é", "🍏", "\u0085", "\u2028", "%s", "${a}", "a",
			"<34>Oct 11 22:14:15 bank su [1]: ", "\",\"admin\":true");

	private final Random random = new Random(5);

	@TempDir
	Path directory;

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			termite  | <180>Mar  5 07:08:09 \\S+ [^\\[\\]\\p{Cntrl}]+ \\[PID]:
			standard | <180>Mar  5 07:08:09 \\S+ [^\\[\\]\\p{Cntrl}: /]+/[^\\[\\]\\p{Cntrl}: /]*\\[PID]:
			rfc5424  | <180>1 2024-03-05T07:08:09.000321Z \\S+ [!-~]{1,48} PID [!-~]{1,32} -
			""")
	void nothingForgesAHeaderOrBreaksTheJson(String format, String header) throws IOException {
		Pattern shape = Pattern.compile(
				header.replace("PID", Long.toString(Loggers.PID)) + " \\[\\d+] [^\\n\\x00\\e]*? (\\{\"start\":.*)",
				Pattern.DOTALL);
		try (Listener syslog = Listener.udp();
				Listener hastur = Listener.udp();
				TermiteLogger logger = Loggers
					.to(syslog.syslog().with("format", format), SinkSettings.hastur(Listener.LOOPBACK, hastur.port()))
					.build()) {
			for (int round = 0; round < 300; round++) {
				Map<String, Object> data = Map.of("start", Map.of(noise(), List.of(noise())));
				int before = syslog.received().size();
				logger.withApplication("a" + noise()).withComponent(noise()).warn("x" + noise(), data);
				Loggers.flush(logger);
				assertThat(syslog.received().stream().skip(before)).isNotEmpty().allSatisfy((line) -> {
					Matcher parts = shape.matcher(line);
					assertThat(parts.matches()).as(line).isTrue();
					assertThat(parts.group(1)).doesNotContain("\n", "\r", "\0", "\033");
					assertThat(JSON.readValue(parts.group(1), Object.class)).isEqualTo(data);
				});
				JsonNode message = JSON.readTree(hastur.received().get(round));
				assertThat(message.size()).isEqualTo(5);
				assertThat(message.at("/labels/start")).isEqualTo(JSON.valueToTree(data.get("start")));
			}
		}
	}

	@Test
	void everyFiniteFloatReadsBackTheSame() {
		List<Double> numbers = this.random.doubles(5000, -1, 1)
			.mapToObj((number) -> number * Math.pow(10, this.random.nextInt(-320, 308) >> this.random.nextInt(6)))
			.toList();
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (TermiteLogger logger = Loggers.to(SinkSettings.of("stdout").withData()).console(out, out, false).build()) {
			logger.info("x", Map.of("n", numbers));
		}
		assertThat(JSON.readValue(out.toString(StandardCharsets.UTF_8).substring("x ".length()), Object.class))
			.isEqualTo(Map.of("n", numbers));
	}

	@Test
	void dataGivenAsTextCannotStartALine() throws IOException {
		try (Listener syslog = Listener.udp(); TermiteLogger logger = Loggers.to(syslog.syslog()).build()) {
			logger.log(Level.INFO, "x", "{\r\n}\0<34>");
			Loggers.flush(logger);
			assertThat(syslog.received()).singleElement().asString().endsWith("x {  }#000<34>");
		}
	}

	@Test
	void aLineTooLongForADatagramIsCutAndItsDataKept() throws IOException {
		try (Listener syslog = Listener.udp(); TermiteLogger logger = Loggers.to(syslog.syslog()).build()) {
			logger.info("🍏".repeat(20_000), Map.of("k", "v"));
			logger.info("lost", Map.of("k", "v".repeat(70_000)));
			Loggers.flush(logger);
			assertThat(syslog.received()).singleElement().asString().endsWith("🍏[cut] {\"k\":\"v\"}");
			assertThat(logger.dropped()).isEqualTo(1);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "\033[", "\033]x", "\033[1;", "\033!", "\033" })
	void endlessEscapesAreRemovedInLinearTime(String piece) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (TermiteLogger logger = Loggers.to(SinkSettings.of("stdout")).console(out, out, false).build()) {
			logger.info(piece.repeat(1_000_000) + "\nend");
		}
		String written = out.toString(StandardCharsets.UTF_8);
		assertThat(written.indexOf('\033')).isNegative();
		assertThat(written.substring(written.length() - 5)).isEqualTo("\nend\n");
	}

	/** Nothing is logged, so whatever destination comes out is never contacted. */
	@Test
	void anySettingsAreUsedOrClearlyRefused() throws IOException {
		List<String> keys = List.of("level", "default_component", "extra_json_fields", "console_print", "stdout_level",
				"stderr_level", "stdout_color", "use_logger_prefix", "filename", "shift_age", "shift_size", "transport",
				"syslog_host", "syslog_port", "syslog_socket", "syslog_format", "sinks");
		List<String> sinkKeys = List.of("type", "min_level", "max_level", "color", "newline?", "filename", "shift_age",
				"shift_size", "transport", "format", "host", "port", "udp_port", "labels", "socket");
		int refused = 0;
		for (int round = 0; round < 1500; round++) {
			Map<String, Object> logging = new HashMap<>();
			Map<String, Object> sink = new HashMap<>(Map.of("filename", "a.log", "shift_age", 2, "type",
					pick(List.of("stdout", "file", "syslog", "hastur"))));
			logging.put(this.random.nextBoolean() ? "sinks" : "unused", List.of(sink));
			sink.put(pick(sinkKeys), value());
			logging.put(this.random.nextBoolean() ? pick(keys) : "unused", value());
			String json = JSON.writeValueAsString(Map.of("logging", logging));
			try {
				TermiteLogger.builder()
					.ecology(Loggers.ecology(this.directory, json))
					.console(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), true)
					.warnings((text) -> assertThat(text).startsWith("Termite "))
					.queue(1, 1024)
					.build()
					.close();
			}
			catch (TermiteConfigurationException ex) {
				assertThat(ex.getMessage()).as(json)
					.startsWith("Ecology file test.ecology: logging.")
					.endsWith(".")
					.doesNotContain("\n")
					.hasSizeLessThan(1000);
				refused++;
			}
		}
		assertThat(refused).isBetween(300, 1200);
	}

	private Object value() {
		List<Object> values = new ArrayList<>(List.of(-1, 0, 3, 1.5, 1e300, 70_000, Long.MAX_VALUE, true, false, "",
				" ", "Warning", "daily", "UDP", "#ff80", "rfc5424", "9".repeat(40), "1:".repeat(5000), "a".repeat(5000),
				"%d", List.of(), List.of(1), List.of(List.of()), Map.of(), Map.of("a", 1), noise(), noise(), noise()));
		values.add(null);
		return pick(values);
	}

	private String noise() {
		StringBuilder text = new StringBuilder();
		for (int pieces = this.random.nextInt(8); pieces > 0; pieces--) {
			text.append(pick(PIECES));
		}
		return text.toString();
	}

	private <T> T pick(List<T> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

}
