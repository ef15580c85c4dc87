package dev.loopmonitor.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Maven imposes an application's versions on us, and Gradle would impose ours on it. */
@EnabledIf("dev.loopmonitor.compatibility.Cell#isFull")
class BuildToolTests {

	private static final String BLOCKING_METHOD = "com.example.webflux.WebFluxApplication.block";

	@ParameterizedTest
	@ValueSource(strings = { "3.5.0", "4.0.10" })
	void gradleKeepsTheApplicationsVersions(String boot) throws Exception {
		Cell cell = new Cell(boot, 17, false);
		Path build = cell.gradleBuild();
		// Jackson 3 shares these with Jackson 2, which accepts newer ones.
		List<String> own = names(build.resolve("withoutUs")).stream()
			.filter((name) -> !name.matches("(jackson-annotations|jspecify)-.*")
					&& !(boot.startsWith("4.") && name.matches("jackson-(core|databind)-3\\..*")))
			.toList();
		assertThat(own).contains("spring-boot-" + boot + ".jar");
		assertThat(names(build.resolve("testRuntimeClasspath"))).containsAll(own);
		List<String> launch = List.of("-cp", build.resolve("libs/*") + ":" + build.resolve("runtimeClasspath/*"),
				"com.example.webflux.WebFluxApplication");
		try (Application application = Application.start(cell, cell.newFolder("gradle"), launch)) {
			assertWatched(application);
		}
	}

	@Test
	void mavensOldestJacksonAnnotationsAreEnoughToReadAnEcologyFile() throws Exception {
		Cell cell = new Cell("3.5.0", 17, false);
		Path file = Files.writeString(cell.newFolder("ecology").resolve("shop.ecology"),
				"{ \"application\": \"corner-shop\" }");
		try (Application application = Application.start(cell, "webflux", "loopmonitor.termite.ecology=" + file,
				"loopmonitor.termite.sinks[0].type=stdout")) {
			assertWatched(application);
			application.get("/tell");
			application.agent().await("corner-shop");
		}
	}

	private static void assertWatched(Application application) throws Exception {
		application.get("/block");
		application.awaitBlame(BLOCKING_METHOD);
		application.awaitGroup("reactor-http", "spans");
		assertThat(application.get("/actuator/prometheus")).contains("loopmonitor_span_duration_seconds_count");
		application.assertUntroubled();
	}

	private static List<String> names(Path folder) throws IOException {
		try (Stream<Path> files = Files.list(folder)) {
			return files.map((file) -> file.getFileName().toString()).toList();
		}
	}

}
