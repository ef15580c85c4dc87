package dev.loopmonitor.compatibility;

import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Classes from the Kotlin compiler, read from inside a packaged jar. */
class KotlinTests {

	@OnEachStack
	void namesTheLineOfEachSleep(Cell cell) throws Exception {
		try (Application application = Application.start(cell, "kotlin")) {
			// Kotlin's reflection starts during the first request, and takes seconds.
			application.get("/inline");
			assertNamed(application, "/flow", 24);
			assertNamed(application, "/inline", 14);
			assertNamed(application, "/scope", 33);
			application.assertNoErrors();
		}
	}

	private void assertNamed(Application application, String path, int line) throws Exception {
		// The first request on a route also loads its classes.
		application.get(path);
		application.get(path);
		JsonNode stall = application.await("stalls", "route", "GET " + path);
		assertThat(stall.path("frame").asString()).as(stall::toString).endsWith("(KotlinApplication.kt:" + line + ")");
	}

}
