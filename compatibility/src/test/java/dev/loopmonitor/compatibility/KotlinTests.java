package dev.loopmonitor.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Classes from the Kotlin compiler, read from inside a packaged jar. */
class KotlinTests {

	private static final String SOURCE = "KotlinApplication.kt";

	/** The last three are handlers of one {@code coRouter}. */
	private static final List<String> PATHS = List.of("/inline", "/flow", "/scope", "/async", "/mono", "/advised",
			"/first", "/second", "/resumed");

	@OnEachStack
	void namesTheLineOfEachSleepWithAnIdThatSurvivesAnEdit(Cell cell) throws Exception {
		Map<String, JsonNode> before = stallsByPath(cell, "kotlin", "../src/main/kotlin");
		Map<String, JsonNode> after = stallsByPath(cell, "kotlin-edited", "edited");
		assertThat(before.values()).map((stall) -> stall.required("culprit").asString()).doesNotHaveDuplicates();
		before.forEach((path, stall) -> {
			assertThat(after.get(path).required("frame")).as(path).isNotEqualTo(stall.required("frame"));
			assertThat(after.get(path).required("culprit")).as(path).isEqualTo(stall.required("culprit"));
		});
	}

	private Map<String, JsonNode> stallsByPath(Cell cell, String name, String sources) throws Exception {
		Path source = cell.jar(name).resolveSibling(sources).resolve("com/example/kotlin").resolve(SOURCE);
		Map<String, JsonNode> stalls = new HashMap<>();
		try (Application application = Application.start(cell, name)) {
			// Kotlin's reflection starts during the first request, and takes seconds.
			application.get("/inline");
			for (String path : PATHS) {
				JsonNode stall = stallOf(application, path, source);
				assertThat(stall.path("route").asString()).as(stall::toString).isEqualTo("GET " + path);
				stalls.put(path, stall);
			}
			assertThat(application.list("unwatched")).map((threads) -> threads.path("name").asString())
				.contains("DefaultDispatcher-worker", "kotlinx.coroutines.DefaultExecutor");
			assertListedAsUnwatched(application, "/delay");
			assertListedAsUnwatched(application, "/default");
			application.assertNoErrors();
		}
		return stalls;
	}

	/** Takes a path that answers with the name of the thread on which it ended. */
	private void assertListedAsUnwatched(Application application, String path) throws Exception {
		String thread = application.get(path);
		assertThat(application.list("unwatched")).as(thread).anySatisfy((group) -> {
			assertThat(thread).startsWith(group.required("name").asString());
			assertThat(group.required("advice").asString()).contains("withContext");
		});
	}

	/** Calls a path, and waits for a stall that is blamed on the line of its sleep. */
	private JsonNode stallOf(Application application, String path, Path source) throws Exception {
		// The first request on a route also loads its classes.
		application.get(path);
		application.get(path);
		String place = "(" + SOURCE + ":" + lineOf(path, source) + ")";
		return Program.eventually()
			.alias("a sleep at " + place + " for " + path)
			.until(() -> application.list("stalls")
				.stream()
				.filter((stall) -> stall.path("frame").asString("").endsWith(place)
						&& stall.path("cause").asString().equals("waiting"))
				.findFirst(), Optional::isPresent)
			.orElseThrow();
	}

	private int lineOf(String path, Path source) throws IOException {
		List<String> lines = Files.readAllLines(source);
		return IntStream.rangeClosed(1, lines.size())
			.filter((line) -> lines.get(line - 1).endsWith("// " + path))
			.findFirst()
			.orElseThrow();
	}

}
