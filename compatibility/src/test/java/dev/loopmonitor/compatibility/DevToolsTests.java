package dev.loopmonitor.compatibility;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import static org.assertj.core.api.Assertions.assertThat;

/** Restarts by DevTools, which keep our classes and replace the application's. */
class DevToolsTests {

	private static final String APPLICATION = "com.example.webflux.WebFluxApplication";

	private static final Pattern LOADERS = Pattern.compile("(\\d+) +\\d+ +\\S+\\.RestartClassLoader\\s");

	private static final Pattern THREADS = Pattern
		.compile("(?m)^\"((?:loopmonitor|hastur|termite|reactor-http)[^\"]*)\"");

	@OnEachStack
	void restartsKeepTheMonitorAndLeaveNothingBehind(Cell cell) throws Exception {
		Path folder = cell.newFolder("devtools");
		Program.run(folder, cell.tool("jar"), "xf", cell.jar("devtools").toString());
		// Spring's caches hold classes softly, and this lets a collection empty them.
		List<String> launch = List.of("-XX:SoftRefLRUPolicyMSPerMB=0", "-cp",
				"BOOT-INF/classes" + File.pathSeparator + "BOOT-INF/lib/*", APPLICATION);
		try (Application application = Application.start(cell, folder, launch,
				"spring.devtools.livereload.enabled=false", "spring.devtools.restart.poll-interval=200ms",
				"spring.devtools.restart.quiet-period=100ms", "loopmonitor.hastur.heartbeat=true")) {
			int restarts = (Cell.isFull() && cell.equals(new Cell("4.2", 17, false))) ? 20 : 4;
			for (int i = 0; i < restarts; i++) {
				application.get("/tell");
				assertThat(application.get("/actuator/prometheus")).contains("loopmonitor_spans_total");
				Files.writeString(folder.resolve("BOOT-INF/classes/change-" + i), "");
				application.awaitNextStart();
			}
			application.get("/tell");
			application.get("/block");
			assertThat(application.awaitBlame(APPLICATION + ".block").path("route").asString()).isEqualTo("GET /block");
			application.awaitGroup("reactor-http", "spans");
			assertThat(application.eventLoopGroups()).hasSize(1);
			application.assertUntroubled();
			String pid = Long.toString(application.pid());
			Program.eventually().untilAsserted(() -> {
				String threads = Program.run(folder, cell.tool("jcmd"), pid, "Thread.print");
				assertThat(THREADS.matcher(threads).results().map((match) -> match.group(1)))
					.contains("loopmonitor-watchdog")
					.doesNotHaveDuplicates();
				Matcher loaders = LOADERS.matcher(Program.run(folder, cell.tool("jcmd"), pid, "GC.class_histogram"));
				assertThat(loaders.find()).isTrue();
				// An application without the starter also keeps one old loader.
				assertThat(Integer.parseInt(loaders.group(1))).as("live class loaders").isLessThanOrEqualTo(2);
			});
		}
	}

}
