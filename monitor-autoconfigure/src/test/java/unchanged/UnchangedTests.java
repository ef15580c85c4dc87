package unchanged;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import unchanged.Observations.Aspect;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Sends the same traffic to an application without the monitor and with it, and compares
 * what a client and the application see. The module {@code monitor-boot3} compiles this
 * package too, and so runs it on Netty 4.1.
 */
class UnchangedTests {

	private static final List<String> PROTOCOLS = List.of("HTTP/1.1", "HTTP/2", "TLS HTTP/1.1", "TLS HTTP/2");

	private static Observations stock;

	private static Observations monitored;

	private static Observations harmed;

	@BeforeAll
	static void observe(@TempDir Path directory) throws Exception {
		KeyFile keys = KeyFile.create(directory);
		try (ApplicationProcess without = new ApplicationProcess("stock", false, keys);
				ApplicationProcess with = new ApplicationProcess("monitored", true, keys)) {
			FutureTask<Observations> beside = new FutureTask<>(() -> observe(with, keys));
			new Thread(beside).start();
			stock = observe(without, keys);
			harmed = harm(without);
			monitored = beside.get();
			stock.add(Aspect.SHUTDOWN, "exit", without.exit());
			monitored.add(Aspect.SHUTDOWN, "exit", with.exit());
		}
	}

	private static Observations observe(ApplicationProcess application, KeyFile keys) throws Exception {
		try (Session session = new Session(application, Duration.ofSeconds(20))) {
			session.plain(true);
			session.tls(keys);
			return session.seen;
		}
	}

	private static Observations harm(ApplicationProcess application) throws Exception {
		// No cancellation will arrive, so it does not wait long for one.
		try (Session session = new Session(application, Duration.ofMillis(300))) {
			session.plain(false, "--spring.profiles.active=harm");
			return session.seen;
		}
	}

	@ParameterizedTest
	@EnumSource
	void monitorChangesNothing(Aspect aspect) {
		assertThat(monitored.of(aspect)).isNotEmpty().containsExactlyInAnyOrderEntriesOf(stock.of(aspect));
	}

	@Test
	void onlyTheMonitoredApplicationWasWatched() {
		assertThat(stock.endpoint).isNotEmpty().allMatch((answer) -> answer.contains("\"status\":404"));
		assertThat(monitored.endpoint).hasSize(2)
			.allSatisfy(
					(answer) -> assertThat(answer).containsPattern("\"name\":\"reactor-http\"[^{]*\"mode\":\"spans\"")
						.containsPattern("\"name\":\"parallel\"[^{]*\"mode\":\"spans\"")
						// Only a monitor that follows requests counts those that a stall
						// delays.
						.containsPattern("\"samples\":\\d+,\"delayedRequests\":\\d"));
	}

	/** Two applications that failed alike would be equal too. */
	@Test
	void trafficDidWhatItIsMeantTo() {
		for (String protocol : PROTOCOLS) {
			assertThat(stock.of(Aspect.REPLIES).get(protocol + " /item/7")).startsWith(protocol.replace("TLS ", ""))
				.contains("200 OK", "kettle");
			assertThat(stock.of(Aspect.REPLIES).get(protocol + " gzip")).containsIgnoringCase("content-encoding=gzip");
			assertThat(stock.of(Aspect.REPLIES)).containsEntry(protocol + " /broken", "broken off");
			assertThat(stock.of(Aspect.THREADS)).containsEntry(protocol + " /hook", "carried: kettle");
			assertThat(stock.of(Aspect.THREADS).get(protocol + " /threads")).startsWith("reactor-http-");
			assertThat(stock.of(Aspect.BACK_PRESSURE).get(protocol + " download")).endsWith("held back");
			assertThat(stock.of(Aspect.BACK_PRESSURE)).containsEntry(protocol + " upload", "held back")
				.containsEntry(protocol + " download resumes", "true");
			assertThat(stock.of(Aspect.CANCELLATION)).containsEntry(protocol + " calling", "cancel");
			assertThat(stock.of(Aspect.SHUTDOWN)).containsEntry(protocol + " a request under way", "finished");
		}
		assertThat(stock.of(Aspect.POOLS).get("HTTP/1.1 /pools/sharing")).contains("equal with a hook: shared",
				"unequal: apart");
		assertThat(stock.of(Aspect.REPLIES).get("TLS HTTP/1.1 WebSocket")).contains("50000 bytes", "4001 enough");
		assertThat(stock.of(Aspect.REPLIES).get("pipelined")).containsSubsequence("\"id\":1", "accepted", "\"id\":3");
		assertThat(stock.of(Aspect.CANCELLATION)).doesNotContainValue("nothing");
		assertThat(stock.of(Aspect.SHUTDOWN))
			.containsAllEntriesOf(Map.of("TLS threads left", "[]", "exit", "status 0"));
	}

	@ParameterizedTest
	@CsvSource({ "REPLIES, /functional", "THREADS, /threads", "POOLS, /pools/sharing", "BACK_PRESSURE, download",
			"CANCELLATION, waiting", "SHUTDOWN, a request under way" })
	void harmWouldShow(Aspect aspect, String subject) {
		assertThat(harmed.of(aspect).get("HTTP/1.1 " + subject)).isNotNull()
			.isNotEqualTo(stock.of(aspect).get("HTTP/1.1 " + subject));
	}

}
