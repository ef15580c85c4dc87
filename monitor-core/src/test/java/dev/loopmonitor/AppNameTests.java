package dev.loopmonitor;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.support.SharedApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/** A class loader of its own stands for a process whose Ecology is not yet read. */
class AppNameTests {

	@Test
	void theProcesssEcologyNamesTheAppOnceItIsRead(@TempDir Path directory) throws Exception {
		Path file = Files.writeString(directory.resolve("a.ecology"), "{\"application\": \"cidery\"}");
		URL[] path = Stream
			.of(Hastur.class, Ecology.class, SharedApplication.class, Logger.class, JsonGenerator.class,
					JsonValue.class, JsonMapper.class)
			.map((type) -> type.getProtectionDomain().getCodeSource().getLocation())
			.toArray(URL[]::new);
		try (URLClassLoader process = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
			assertThat(appName(process)).isEqualTo("fallback");
			process.loadClass(Ecology.class.getName()).getMethod("shared", String.class).invoke(null, file.toString());
			assertThat(appName(process)).isEqualTo("cidery");
		}
	}

	private static Object appName(ClassLoader process) throws Exception {
		Object builder = process.loadClass(Hastur.class.getName()).getMethod("builder").invoke(null);
		Function<String, String> noVariables = (name) -> null;
		builder.getClass().getMethod("environment", Function.class).invoke(builder, noVariables);
		builder.getClass().getMethod("fallbackAppName", String.class).invoke(builder, "fallback");
		try (AutoCloseable client = (AutoCloseable) builder.getClass().getMethod("build").invoke(builder)) {
			return client.getClass().getMethod("appName").invoke(client);
		}
	}

}
