package dev.loopmonitor.autoconfigure.actuate;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.loopmonitor.autoconfigure.loop.RunningShop;
import dev.loopmonitor.autoconfigure.termite.TermiteProperties;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.snapshot.Unwatched;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.LockOwner;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.ClassPathResource;
import reactor.netty.http.HttpResources;
import shop.Gates;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;

/**
 * Holds the released names that japicmp cannot see. Each line of
 * {@code released-names.txt} is a kind and a name. Names may be added to the product, but
 * none of these may go.
 */
class ReleasedNamesTests {

	private static final JsonMapper JSON = JsonMapper.shared();

	private static final Duration SECOND = Duration.ofSeconds(1);

	private static final Set<String> current = new TreeSet<>();

	@ParameterizedTest
	@ValueSource(strings = { "property", "endpoint", "dashboard", "health", "notice", "log", "meter", "prometheus" })
	void everyReleasedNameIsKeptAndTheLossOfAnyIsNoticed(String kind) throws IOException {
		List<String> released = new ClassPathResource("released-names.txt").getContentAsString(StandardCharsets.UTF_8)
			.lines()
			.filter((line) -> line.startsWith(kind + " "))
			.toList();
		assertThat(released).isNotEmpty();
		assertKept(released, current);
		for (String name : released) {
			Set<String> without = new TreeSet<>(current);
			without.remove(name);
			assertThatThrownBy(() -> assertKept(released, without)).isInstanceOf(AssertionError.class)
				.hasMessageContaining(name);
		}
	}

	private static void assertKept(List<String> released, Set<String> names) {
		assertThat(released.stream().filter((name) -> !names.contains(name))).as("released names that are gone")
			.isEmpty();
	}

	@BeforeAll
	static void collectCurrentNames() throws IOException {
		collectProperties();
		collectFromRunningApplication();
		collectFromRareStates();
	}

	private static void collectProperties() throws IOException {
		// The class path has a file of this name for each of Boot's modules too.
		String classes = LoopMonitorEndpoint.class.getProtectionDomain().getCodeSource().getLocation().toString();
		JsonNode metadata = JSON.readTree(Path.of(URI.create(classes + "META-INF/spring-configuration-metadata.json")));
		metadata.get("properties").forEach((property) -> current.add("property " + property.get("name").asString()));
		// The metadata does not list the keys of a list's elements.
		Stream.of(TermiteProperties.Sink.class.getRecordComponents())
			.forEach((key) -> current.add("property loopmonitor.termite.sinks[]." + key.getName()));
	}

	private static void collectFromRunningApplication() throws IOException {
		HttpResources.disposeLoopsAndConnections();
		try (DatagramSocket agent = new DatagramSocket(0, InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 }));
				RunningShop shop = new RunningShop("loopmonitor.hastur.publish-meters=true",
						"loopmonitor.hastur.port=" + agent.getLocalPort())) {
			stallAndCollectLogFields(shop);
			PrometheusMeterRegistry registry = shop.context.getBean(PrometheusMeterRegistry.class);
			await().until(() -> registry.find("loopmonitor.culprit.code").gauge() != null);
			registry.getMeters()
				.stream()
				.map(Meter::getId)
				.filter((id) -> id.getName().startsWith("loopmonitor."))
				.forEach(ReleasedNamesTests::collectMeter);
			registry.scrape()
				.lines()
				.filter((line) -> line.startsWith("loopmonitor_"))
				.map((line) -> line.substring(0, line.lastIndexOf(' ')).replaceAll("=\"[^\"]*\"", ""))
				.forEach((series) -> current.add("prometheus " + series));
			JsonNode data = await().atMost(RunningShop.PATIENCE)
				.until(() -> JSON.readTree(shop.get("/actuator/loopmonitor/dashboard.json")),
						(json) -> json.at("/history/points/0/groups/0").isObject());
			data.propertyNames().forEach((name) -> current.add("dashboard " + name));
			collectFields("dashboard history.", data.get("history"));
			JsonNode report = shop.endpoint();
			collectFields("endpoint dropped.", report.get("dropped"));
			collectFields("endpoint errors.", report.get("errors"));
		}
	}

	private static void stallAndCollectLogFields(RunningShop shop) {
		Queue<ILoggingEvent> entries = new ConcurrentLinkedQueue<>();
		AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
			@Override
			protected void append(ILoggingEvent event) {
				if (event.getFormattedMessage().contains("shop.Gates.await")) {
					entries.add(event);
				}
			}
		};
		appender.start();
		Logger logger = (Logger) LoggerFactory.getLogger("dev.loopmonitor.stalls");
		logger.addAppender(appender);
		try {
			shop.get("/ping");
			var request = shop.send("/query/1");
			await().atMost(RunningShop.PATIENCE).until(() -> !entries.isEmpty());
			shop.context.getBean(Gates.class).release();
			request.join();
		}
		finally {
			logger.detachAppender(appender);
		}
		entries.forEach((entry) -> entry.getKeyValuePairs().forEach((field) -> current.add("log " + field.key)));
	}

	private static void collectMeter(Meter.Id id) {
		current
			.add("meter " + id.getName() + " " + id.getType() + " " + id.getTags().stream().map(Tag::getKey).toList());
		if (id.getTag("what") != null) {
			current.add("meter " + id.getName() + " what=" + id.getTag("what"));
		}
	}

	/** Covers what a running application seldom shows, such as skew or a deadlock. */
	private static void collectFromRareStates() {
		Instant now = Instant.EPOCH;
		Stall stall = new Stall(1, "group", "loop", now, SECOND, true, Cause.LOCK, SECOND, "id", "frame", "operation",
				"route", new LockOwner("owner", List.of("frame"), true), List.of("frame"), 1);
		new StallNotice(stall, 1, SECOND).fields().keySet().forEach((name) -> current.add("notice " + name));
		LoopMonitor monitor = mock();
		given(monitor.snapshot()).willReturn(snapshotWith(stall));
		collectFields("endpoint ", JSON.valueToTree(new LoopMonitorEndpoint(monitor).report()));
		// The first finds the loop stuck, and the second finds only the watchdog silent.
		for (Duration stuckAfter : List.of(SECOND, SECOND.multipliedBy(2))) {
			collectFields("health ",
					JSON.valueToTree(new LoopMonitorHealthIndicator(monitor, stuckAfter).health().getDetails()));
		}
	}

	private static MonitorSnapshot snapshotWith(Stall stall) {
		Instant now = stall.start();
		List<Bucket> histogram = List.of(new Bucket(SECOND, 1, 1, 1, 1));
		GroupSnapshot group = new GroupSnapshot("group", GroupSnapshot.Mode.SPANS, "nio", histogram,
				new GroupSnapshot.Interval(now, now, histogram),
				List.of(new LoopSnapshot("loop", 1.0, SECOND, SECOND, 1, SECOND, SECOND)),
				new GroupSnapshot.Skew("loop", 1, now));
		return new MonitorSnapshot(now, now, SECOND, List.of(group), List.of(stall),
				List.of(new Culprit("id", "frame", Cause.LOCK, 1, SECOND, SECOND, now, now, false, stall)),
				List.of(new Unwatched("name", List.of("thread"), 1, "reason", "advice")), Map.of(), Map.of(),
				Duration.ofMinutes(1));
	}

	private static void collectFields(String prefix, JsonNode object) {
		object.forEachEntry((name, value) -> {
			current.add(prefix + name);
			collectFields(prefix + name + ".", value);
			if (value.isArray()) {
				value.forEach((element) -> collectFields(prefix + name + "[].", element));
			}
		});
	}

}
