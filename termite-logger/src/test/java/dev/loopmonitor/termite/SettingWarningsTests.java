package dev.loopmonitor.termite;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Settings that people mistype, or that cannot do what they seem to say. */
class SettingWarningsTests {

	private final List<String> warnings = new ArrayList<>();

	private final ByteArrayOutputStream console = new ByteArrayOutputStream();

	@TempDir
	Path directory;

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			'logging': {'Level': 'info'}        | logging.Level in test.ecology        | Did you mean level?
			'logging': {'stdout-level': 'warn'} | logging.stdout-level in test.ecology | Did you mean stdout_level?
			'logging': {'filenmae': 'a.log'}    | logging.filenmae in test.ecology     | Did you mean filename?
			'Logging': {'level': 'info'}        | Logging in test.ecology              | Did you mean logging?
			'logging': {'filename': 'a.log', 'shift_size': 9} | logging.shift_size in test.ecology | never rotates
			""")
	void warnsAndStarts(String settings, String place, String advice) throws IOException {
		logWith(settings);
		assertThat(this.warnings).singleElement().asString().contains(place, advice);
		assertThat(this.console.size()).isPositive();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			'logger_prefix': true                     | logger_prefix | Did you mean logger_prefix??
			'min-level': 'warn'                       | min-level     | Did you mean min_level?
			'shift_size': '10mb'                      | shift_size    | never rotates
			'shift_size': 9, 'shift_age': 'daily'     | shift_size    | never rotates
			'min_level': 'error', 'max_level': 'info' | min_level     | writes nothing to file
			""")
	void warnsOfAListedSinkAndStarts(String settings, String key, String advice) throws IOException {
		logWith("'logging': {'sinks': [{'type': 'file', 'filename': 'a.log', " + settings + "}, "
				+ "{'type': 'stdout'}, {'type': 'syslog', 'transport': 'UDP'}]}");
		assertThat(this.warnings).singleElement()
			.asString()
			.contains("logging.sinks[0]." + key + " in test.ecology", advice);
		assertThat(this.console.size()).isPositive();
	}

	@ParameterizedTest
	@ValueSource(strings = { "'logging': {'owner': 'payments'}", "'paths': {}", "'logging': {}, 'logging2': {}",
			"'logging': {'filename': 'a.log', 'shift_size': 9, 'shift_age': 0}",
			"'logging': {'filename': 'a.log', 'shift_size': '10 MB', 'shift_age': 3,}," })
	void saysNothingOfWhatIsMeant(String settings) throws IOException {
		logWith(settings);
		assertThat(this.warnings).isEmpty();
	}

	@Test
	void theLevelOffLetsNothingThrough() throws IOException {
		logWith("'logging': {'level': 'OFF'}");
		assertThat(this.console.size()).isZero();
	}

	@ParameterizedTest
	@CsvSource({ "7, 7", "7b, 7", "2Kb, 2048", "10mb, 10485760", "999999999 GB, 1073741822926258176" })
	void aSizeMayHaveAUnit(String text, long bytes) {
		assertThat(new Setting(null, "shift_size", text).bytes()).isEqualTo(bytes);
	}

	@ParameterizedTest
	@ValueSource(strings = { "10m", "1.5mb", "-1mb", "mb" })
	void anotherSizeGetsARemedy(String text) {
		assertThatExceptionOfType(TermiteConfigurationException.class)
			.isThrownBy(new Setting(null, "shift_size", text)::bytes)
			.withMessageContaining("such as 10MB");
	}

	private void logWith(String settings) throws IOException {
		try (Listener syslog = Listener.udp();
				TermiteLogger logger = TermiteLogger.builder()
					.ecology(Loggers.ecology(this.directory, "{" + settings.replace('\'', '"') + "}"))
					.variables(Map.of())
					.override("transport", "udp")
					.override("syslog_port", syslog.port())
					.console(this.console, this.console, false)
					.warnings(this.warnings::add)
					.build()) {
			logger.fatal("tick");
		}
	}

}
