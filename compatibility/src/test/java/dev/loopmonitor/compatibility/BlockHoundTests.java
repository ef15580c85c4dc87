package dev.loopmonitor.compatibility;

import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** BlockHound in the same JVM, as a witness to what we do on a loop. */
class BlockHoundTests {

	private static final String PLANTED = "com.example.blockhound.LoopWork.block";

	private static final String CONTROL = "com.example.blockhound.LoopWork.control";

	private static final String SINKS = "loopmonitor.termite.sinks";

	/** Our frames that only pass a task, an event or a subscription on. */
	private static final String PASSES_ON = "dev\\.loopmonitor\\.loop\\.(netty\\.Timed.*|internal\\.request\\.Request\\w+"
			+ "\\.(inRequest|triggered|subscribe|run|handle|passOn|channelRead))";

	@OnEachStack
	void findsThePlantedCallsAndNoneOfOurs(Cell cell) throws Exception {
		Path folder = cell.newFolder("blockhound");
		List<String> launch = List.of("-XX:+AllowRedefinitionToAddDeleteMethods", "-jar",
				cell.jar("blockhound").toString());
		try (Agent syslog = new Agent();
				Agent hastur = new Agent();
				Application application = Application.start(cell, folder, launch, "loopmonitor.interval=1s",
						"loopmonitor.hastur.publish-loops=true", "loopmonitor.hastur.queue-messages=256",
						SINKS + "[0].type=slf4j", SINKS + "[0].min-level=warn", SINKS + "[0].max-level=warn",
						SINKS + "[1].type=stdout", SINKS + "[1].max-level=debug", SINKS + "[2].type=file",
						SINKS + "[2].filename=termite.log", SINKS + "[3].type=syslog", SINKS + "[3].transport=udp",
						SINKS + "[3].host=127.0.0.1", SINKS + "[3].port=" + syslog.port(), SINKS + "[4].type=hastur",
						SINKS + "[4].host=127.0.0.1", SINKS + "[4].port=" + hastur.port())) {
			// The first call of each kind is made on a loop, with all that it
			// initialises.
			assertThat(application.get("/relay?port=" + application.port())).startsWith("reactor-http-");
			application.agent().await("\"orders\"");
			syslog.await("order taken");
			hastur.await("order taken");
			overflowTheQueuesFromEveryLoop(application);
			application.get("/control");
			application.get("/block");
			application.awaitBlame(PLANTED);
			assertThat(application.get("/actuator/prometheus"))
				.containsPattern("loopmonitor_dropped_total\\{what=\"hastur[^}]*} [1-9]");
			List<List<String>> calls = application.json("/calls")
				.valueStream()
				.map((stack) -> stack.valueStream().map(JsonNode::asString).toList())
				.distinct()
				.toList();
			assertThat(calls).filteredOn(BlockHoundTests::isOurs)
				.isNotEmpty()
				.allMatch((stack) -> stack.contains(CONTROL));
			assertThat(calls).as("the proof that BlockHound is watching").anyMatch((stack) -> stack.contains(PLANTED));
		}
	}

	// BlockHound sees a lock only when a thread has to wait for it.
	private static void overflowTheQueuesFromEveryLoop(Application application) {
		List<CompletableFuture<HttpResponse<String>>> answers = IntStream.range(0, 16)
			.mapToObj((i) -> Application.http()
				.sendAsync(application.request("/tell?times=500").build(), BodyHandlers.ofString()))
			.toList();
		assertThat(answers).allSatisfy((answer) -> assertThat(answer.join().body()).startsWith("reactor-http-"));
	}

	/** Some of our frames are under every call, and count only if they made it. */
	private static boolean isOurs(List<String> stack) {
		List<String> callers = stack.stream()
			.filter((frame) -> !frame
				.matches("(java|jdk|sun|reactor\\.blockhound)\\..*|.*\\.BlockHoundApplication\\..*"))
			.toList();
		return IntStream.range(0, callers.size())
			.anyMatch((i) -> callers.get(i).startsWith("dev.loopmonitor.")
					&& (i == 0 || !callers.get(i).matches(PASSES_ON)));
	}

}
