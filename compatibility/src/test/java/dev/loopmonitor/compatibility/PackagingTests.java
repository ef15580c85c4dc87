package dev.loopmonitor.compatibility;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

import static org.assertj.core.api.Assertions.assertThat;

/** One jar that has Log4j2 and generated code, run without that code and with it. */
class PackagingTests {

	private static final String NAME = "log4j2-aot";

	private static final String AOT_START = "Starting AOT-processed";

	@OnEachStack
	void worksWithLog4j2(Cell cell) throws Exception {
		try (JarFile jar = new JarFile(cell.jar(NAME).toFile())) {
			assertThat(jar.stream().map(JarEntry::getName)).anyMatch((name) -> name.contains("/log4j-core-"))
				.noneMatch((name) -> name.contains("/logback-classic-"));
		}
		assertThat(exercise(cell, false)).doesNotContain(AOT_START);
	}

	@OnEachStack
	void worksWithGeneratedCode(Cell cell) throws Exception {
		assertThat(exercise(cell, true)).contains(AOT_START);
	}

	/** Uses each product, and returns the application's log. */
	private String exercise(Cell cell, boolean aot) throws Exception {
		Path folder = cell.newFolder(NAME);
		Path file = folder.resolve("termite.log");
		List<String> launch = List.of("-Dspring.aot.enabled=" + aot, "-jar", cell.jar(NAME).toString());
		try (Application application = Application.start(cell, folder, launch, "loopmonitor.termite.sinks[0].type=file",
				"loopmonitor.termite.sinks[0].filename=" + file, "loopmonitor.termite.sinks[1].type=slf4j",
				"loopmonitor.hastur.publish-loops=true", "loopmonitor.hastur.publish-meters=true",
				"loopmonitor.stall.treshold=1s")) {
			application.get("/tell");
			application.awaitGroup("reactor-http", "spans");
			application.get("/block");
			String method = "com.example.webflux.WebFluxApplication.block";
			assertThat(application.awaitBlame(method).path("route").asString()).isEqualTo("GET /block");
			application.agent().await("\"orders\"");
			Program.eventually().untilAsserted(() -> {
				assertThat(Files.readString(file)).contains("order taken", method);
				assertThat(application.log()).contains("order taken");
				assertThat(application.get("/actuator/prometheus"))
					.containsPattern("loopmonitor_stalls_total\\{cause=\"waiting\",group=\"reactor-http\"} [1-9]");
			});
			assertThat(application.get(Application.ENDPOINT + "/dashboard")).containsIgnoringCase("<html");
			assertThat(application.get(Application.ENDPOINT + "/dashboard.js")).contains("uPlot");
			assertThat(application.json("/actuator/health").path("status").asString()).isEqualTo("UP");
			application.assertNoErrors();
			// Log4j2 shortens the names of loggers.
			assertThat(application.warnings()).filteredOn((line) -> !line.matches(".* d\\.l\\.(stalls|hotspots) .*"))
				.singleElement()
				.asString()
				.contains("treshold");
			return application.log();
		}
	}

}
