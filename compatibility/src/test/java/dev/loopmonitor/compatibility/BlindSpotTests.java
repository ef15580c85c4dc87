package dev.loopmonitor.compatibility;

import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Stacks that cannot be watched in full still run, and are told so. */
class BlindSpotTests {

	@OnEachStack
	void aServletApplicationsNetty41BeanIsProbed(Cell cell) throws Exception {
		assertThat(libraries(cell, "servlet41")).contains("/netty-transport-4.1.").doesNotContain("reactor");
		try (Application application = Application.start(cell, "servlet41")) {
			String thread = application.get("/block");
			JsonNode stall = application.awaitBlame("com.example.servlet41.Servlet41Application.task");
			assertThat(stall.path("loop").asString()).isEqualTo(thread);
			application.awaitGroup("workers", "probe");
			application.assertNoErrors();
			assertThat(application.warnings()).singleElement().asString().contains("No event loop is timed");
		}
	}

	@OnEachStack
	void aServletApplicationIsWarnedOnce(Cell cell) throws Exception {
		assertThat(libraries(cell, "servlet")).contains("/tomcat-embed-core-").doesNotContain("/netty-", "reactor");
		try (Application application = Application.start(cell, "servlet")) {
			assertThat(application.get("/thread")).matches("http-nio-.*|tomcat-handler-.*");
			assertThat(application.list("groups")).isEmpty();
			assertThat(application.status(Application.ENDPOINT + "/dashboard")).isEqualTo(200);
			assertThat(application.status("/actuator/prometheus")).isEqualTo(200);
			assertThat(application.status("/actuator/health")).isEqualTo(200);
			application.assertNoErrors();
			assertThat(application.warnings()).singleElement()
				.asString()
				.contains("No event loop is timed", "Reactor Netty is not on the class path");
		}
	}

	@OnEachStack
	void shadedNettyIsListedAsUnwatched(Cell cell) throws Exception {
		try (Application application = Application.start(cell, "grpc")) {
			JsonNode loops = application.await("unwatched", "name", "grpc-");
			assertThat(loops.path("reason").asString()).contains("shaded", "io.grpc.netty.shaded.");
			assertThat(loops.path("threads")).isNotEmpty();
			assertThat(application.list("unwatched"))
				.allMatch((entry) -> entry.path("name").asString().startsWith("grpc-"));
			application.awaitGroup("reactor-http", "spans");
			application.assertNoErrors();
		}
	}

	static String libraries(Cell cell, String application) throws Exception {
		return Program.run(cell.newFolder(application), cell.tool("jar"), "tf", cell.jar(application).toString(),
				"BOOT-INF/lib/");
	}

}
