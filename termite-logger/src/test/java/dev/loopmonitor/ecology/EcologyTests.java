package dev.loopmonitor.ecology;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;

import dev.loopmonitor.support.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EcologyTests {

	@TempDir
	Path directory;

	@ParameterizedTest
	@ValueSource(strings = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE" })
	void readsEveryUnicodeEncodingWithOrWithoutAMark(String charset) throws IOException {
		for (String mark : List.of("", "\uFEFF")) {
			String text = mark + "\r\n\r\n{\r\n\t\"application\": \"cuvée 🍏\"\r\n\r\n}\r\n\r\n";
			Files.write(this.directory.resolve("a.ecology"), text.getBytes(Charset.forName(charset)));
			assertThat(builder().read().application()).isEqualTo("cuvée 🍏");
		}
	}

	@Test
	void aBlankApplicationIsNone() throws IOException {
		assertThat(read("{\"application\": \" \"}").declaredApplication()).isNull();
	}

	@Test
	void tellsWhetherAFileLiesBesideTheProgram() throws IOException {
		Ecology.Builder builder = Ecology.builder()
			.workingDirectory(this.directory)
			.variables(Map.of())
			.program("a.jar");
		assertThat(builder.hasFile()).isFalse();
		write("a.ecology", "not yet read");
		assertThat(builder.hasFile()).isTrue();
	}

	@Test
	void acceptsTrailingCommas() throws IOException {
		assertThat(read("{\"a\": [1, 2,],\n}").property("a")).isEqualTo(List.of(1, 2));
	}

	@Test
	void skipsComments() throws IOException {
		assertThat(read("// top\n{ /* why */ \"a\": 1 }").property("a")).isEqualTo(1);
	}

	@Test
	void refusesALegacyEncodingAtItsFirstOddByte() throws IOException {
		Files.write(this.directory.resolve("a.ecology"), "{\n\"a\": \"é\"}".getBytes(StandardCharsets.ISO_8859_1));
		assertRefused("a.ecology: at line 2, column");
		assertRefused("save it as UTF-8");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			{~"é": 1,~,}             | at line 3, column 1, this is not valid JSON
			{~  "a": “b”}            | at line 2, column
			{"a":                    | at line 1, column 6, this is not valid JSON
			{}~{}                    | at line 2, column 1, expected a JSON object, and nothing after it
			null                     | expected a JSON object
			[]                       | at line 1, column 1, expected a JSON object
			~                        | expected a JSON object
			{"uses": 3}              | "uses" must be text or a list
			{"application": ["a"]}   | "application" must be text
			{"environment": {"a":1}} | "environment" must be text
			{"env:*": 1}             | must be a JSON object
			{"uses": "."}            | Name a regular file
			{"uses": "a\\u0000"}     | not a usable path
			{"uses": "./a.ecology"}  | a.ecology uses ./a.ecology
			""")
	void namesTheFault(String text, String fault) throws IOException {
		write("a.ecology", text.replace('~', '\n'));
		assertRefused(fault);
	}

	@Test
	void refusesATemplateWithOrWithoutAPlainTwin() throws IOException {
		write("a.ecology.erb", "{}");
		assertRefused("a.ecology.erb: Ruby templates are not supported");
		write("a.ecology", "{}");
		assertRefused("a.ecology.erb: Ruby templates are not supported");
	}

	@Test
	void refusesAMissingRequiredFileEvenIfAnotherWouldWin() throws IOException {
		write("b.ecology", "{}");
		assertThatExceptionOfType(EcologyException.class)
			.isThrownBy(builder().variables(Map.of("ECOLOGY_SPEC", "b.ecology"))::read)
			.withMessageContainingAll("a.ecology: it does not exist", this.directory.toString());
	}

	@Test
	void readsTheClassPathAndFindsIncludesThere(@TempDir Path classes) throws IOException {
		Files.writeString(classes.resolve("top.ecology"), "{\"uses\": [\"packed.ecology\", \"local.ecology\"]}");
		Files.writeString(classes.resolve("packed.ecology"), "{\"a\": 1}");
		write("local.ecology", "{\"b\": 2}");
		try (URLClassLoader loader = new URLClassLoader(new URL[] { classes.toUri().toURL() }, null)) {
			Ecology ecology = builder().requiredFile("classpath:/top.ecology").classLoader(loader).read();
			assertThat(ecology.data()).containsEntry("a", 1).containsEntry("b", 2);
			assertThat(ecology.source()).isEqualTo("classpath:/top.ecology");
		}
	}

	@Test
	void acceptsAFileUrl() throws IOException {
		write("a b.ecology", "{\"a\": 1}");
		for (String location : List.of("file:a b.ecology", this.directory.resolve("a b.ecology").toUri().toString())) {
			assertThat(builder().requiredFile(location).read().property("a")).isEqualTo(1);
		}
	}

	@Test
	void anEnvironmentNamedByAnIncludeHoldsForEveryFile() throws IOException {
		write("b.ecology", "{\"environment\": \"live\"}");
		Ecology ecology = read("{\"uses\": \"b.ecology\", \"pool\": {\"env:live\": 9, \"env:*\": 1}}");
		assertThat(ecology.environment()).isEqualTo("live");
		assertThat(ecology.property("pool")).isEqualTo(9);
	}

	@Test
	void twoIncludesMayShareAThird() throws IOException {
		write("b.ecology", "{\"uses\": \"c.ecology\"}");
		write("c.ecology", "{\"c\": 3}");
		assertThat(read("{\"uses\": [\"b.ecology\", \"c.ecology\"]}").property("c")).isEqualTo(3);
	}

	@Test
	void substitutesOnlyOnce() throws IOException {
		Ecology ecology = read("{\"environment\": \"$pid\\\\1\", \"paths\": {\"a:b\": \"$env/x\"}}");
		assertThat(ecology.path("a:b")).isEqualTo("$pid\\1/x");
		assertThat(ecology.property("environment:deeper")).isNull();
	}

	@Test
	void limitsNesting() throws IOException {
		assertThat(read("{\"a\":".repeat(100) + "1" + "}".repeat(100)).property("a" + ":a".repeat(99))).isEqualTo(1);
		write("a.ecology", "{\"a\":" + "[".repeat(1_000_000));
		assertRefused("nested more than 100 deep");
	}

	@Test
	void limitsTheSizeOfAllFilesTogether() throws IOException {
		write("b.ecology", "{}" + " ".repeat(Resolver.MAX_BYTES / 2));
		write("a.ecology", "{\"uses\": \"b.ecology\"}" + " ".repeat(Resolver.MAX_BYTES / 2));
		assertRefused("limit of 4 MiB");
	}

	@Test
	void limitsIncludes() throws IOException {
		for (int i = 1; i < Resolver.MAX_INCLUDES; i++) {
			write(i + ".ecology", "{\"uses\": \"" + (i + 1) + ".ecology\"}");
		}
		write(Resolver.MAX_INCLUDES + ".ecology", "{\"last\": true}");
		assertThat(read("{\"uses\": \"1.ecology\"}").property("last")).isEqualTo(true);
		write("a.ecology", "{\"uses\": [\"1.ecology\", \"1.ecology\"]}");
		assertRefused("more than 256 includes");
	}

	@Test
	void theSharedEcologyIsReadOnce() {
		assertThat(Ecology.shared()).isSameAs(Ecology.shared());
		assertThatExceptionOfType(EcologyException.class).isThrownBy(() -> Ecology.shared("other.ecology"))
			.withMessageContaining("already read");
	}

	@ParameterizedTest
	@CsvSource({ "my apps/shop-1.0.jar --a b, my apps/shop-1.0.jar, shop-1.0.jar, my apps/shop-1.0.ecology",
			"com.shop.Main a.b, classes:lib.jar, Main, Main.ecology", "shop/com.shop.Main, '', Main, Main.ecology",
			"'', '', java, java.ecology" })
	void tellsTheProgramFromTheCommand(String command, String classPath, String name, String file) {
		Program program = Program.launchedBy(command, classPath);
		assertThat(program.name()).isEqualTo(name);
		assertThat(Path.of(program.ecologyFile())).isEqualTo(Path.of(file));
	}

	@Test
	void damagedFilesAreReadOrClearlyRefused() throws IOException {
		Random random = new Random(7);
		byte[] noise = "{}[]:,\"\\/*0e-.\n\0".getBytes(StandardCharsets.UTF_8);
		int refused = 0;
		for (String sample : List.of("by-environment", "layered", "paths", "sinks", "uses-per-environment")) {
			byte[] sound = Files.readAllBytes(EcologyCompatTests.CASES.resolve(sample + ".ecology"));
			for (int round = 0; round < 400; round++) {
				byte[] bytes = sound.clone();
				for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
					bytes[random.nextInt(bytes.length)] = random.nextBoolean() ? noise[random.nextInt(noise.length)]
							: (byte) random.nextInt();
				}
				// A new file each time, because overwriting makes ext4 flush to the disk.
				Path file = Files.write(this.directory.resolve(sample + round + ".ecology"), bytes);
				try {
					Ecology.Builder builder = builder().workingDirectory(EcologyCompatTests.CASES);
					assertThat(builder.requiredFile(file.toString()).read().application()).isNotNull();
				}
				catch (EcologyException ex) {
					assertThat(ex.getMessage()).startsWith("Ecology file ")
						.doesNotContain("REDACTED", "JsonReadFeature");
					refused++;
				}
			}
		}
		assertThat(refused).isBetween(500, 1990);
	}

	@Test
	void anyCommandGivesAProgramWithAnEcologyFile() {
		Random random = new Random(8);
		List<String> pieces = List.of("shop", ".jar", ".war", ".", "/", "\\", " ", ":", "--a", "é", "\n");
		for (int round = 0; round < 5000; round++) {
			String command = noise(random, pieces);
			Program program = Program.launchedBy(command, random.nextBoolean() ? command : noise(random, pieces));
			assertThat(command.contains(program.path()) || program.path().equals("java")).as(command).isTrue();
			assertThat(program.directory()).as(command).isNotEmpty();
			assertThat(program.ecologyFile()).as(command).endsWith(".ecology");
		}
	}

	@Test
	void anyNameIsFoundOrMissingAndAnyPathIsExpandedOnce() throws IOException {
		Ecology ecology = read("{\"environment\": \"<$1\\\\$pid>\", \"a\": {\"b\": 7}}");
		Random random = new Random(9);
		int found = 0;
		for (int round = 0; round < 5000; round++) {
			String name = noise(random, List.of("a", "b", ":", "::"));
			boolean exists = List.of("a", "a:b", "a::b").contains(name);
			assertThat(ecology.property(name) != null).as(name).isEqualTo(exists);
			found += exists ? 1 : 0;
			String path = noise(random, List.of("$", "env", "$env", "$1", "\\", "/", "{"));
			assertThat(ecology.expand(path)).isEqualTo(path.replace("$env", "<$1\\$pid>"));
		}
		assertThat(found).isPositive();
	}

	private static String noise(Random random, List<String> pieces) {
		return String.join("", random.ints(random.nextInt(7), 0, pieces.size()).mapToObj(pieces::get).toList());
	}

	private Ecology.Builder builder() {
		return Ecology.builder().workingDirectory(this.directory).variables(Map.of()).requiredFile("a.ecology");
	}

	private Ecology read(String text) throws IOException {
		write("a.ecology", text);
		return builder().read();
	}

	private void write(String name, String text) throws IOException {
		Files.writeString(this.directory.resolve(name), text);
	}

	private void assertRefused(String fault) {
		assertThatExceptionOfType(EcologyException.class).isThrownBy(builder()::read).withMessageContaining(fault);
	}

}
