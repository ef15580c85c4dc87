package dev.loopmonitor.ecology;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Replays the cases recorded from the Ruby library.
 */
class EcologyCompatTests {

	static final Path CASES = Path.of("src/test/resources/compat/ecology").toAbsolutePath();

	@TestFactory
	Stream<DynamicTest> recordedCases() throws IOException {
		return Files.readString(CASES.resolve("resolved.jsonl"))
			.replace("${CWD}", CASES.toString().replace("\\", "\\\\"))
			.replace("${PID}", Long.toString(ProcessHandle.current().pid()))
			.lines()
			.map(JsonMapper.shared()::readTree)
			.map((recorded) -> DynamicTest.dynamicTest(recorded.get("id").asString(),
					() -> replay(recorded.get("config"), recorded.get("expect"))));
	}

	private static void replay(JsonNode config, JsonNode expect) {
		Map<String, String> variables = new HashMap<>();
		config.path("env").forEachEntry((name, value) -> variables.put(name, value.asString()));
		Ecology.Builder builder = Ecology.builder()
			.workingDirectory(CASES)
			.variables(variables)
			.program(config.get("program").asString());
		if (config.has("file")) {
			builder.file(config.get("file").asString());
		}
		if (expect.has("error")) {
			assertThatExceptionOfType(EcologyException.class).isThrownBy(builder::read)
				.withMessageContaining(config.get("file").asString());
			return;
		}
		Ecology ecology = builder.read();
		assertThat(ecology.application()).isEqualTo(expect.get("application").asString());
		assertThat(ecology.environment()).isEqualTo(expect.get("environment").asString());
		assertThat(ecology.data()).isEqualTo(plain(expect.get("data")));
		assertLookUps(expect.path("properties"), ecology::property);
		assertLookUps(expect.path("paths"), ecology::path);
		assertLookUps(expect.path("properties_as_path"), ecology::propertyAsPath);
	}

	private static void assertLookUps(JsonNode expected, Function<String, Object> lookUp) {
		expected.forEachEntry((name, value) -> assertThat(lookUp.apply(name)).as(name).isEqualTo(plain(value)));
	}

	private static Object plain(JsonNode node) {
		return JsonMapper.shared().treeToValue(node, Object.class);
	}

}
