package dev.loopmonitor.loop;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import io.netty.channel.EventLoop;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

/** Replays the histograms that were recorded from em-monitor, on a real loop. */
class RecordedHistogramsTests {

	@TestFactory
	Stream<DynamicTest> recordedCases() throws IOException {
		try (InputStream in = getClass().getResourceAsStream("/compat/em-monitor-histograms.jsonl")) {
			return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines()
				.map(JsonMapper.shared()::readTree)
				.map((recorded) -> DynamicTest.dynamicTest(recorded.get("id").asString(), () -> replay(recorded)));
		}
	}

	private static void replay(JsonNode recorded) {
		JsonNode given = recorded.get("options");
		HistogramOptions options = HistogramOptions.every(Duration.ofHours(1))
			.withStacked(given.path("stacked").asBoolean(false))
			.withCumulative(given.path("cumulative").asBoolean(false));
		if (given.has("buckets")) {
			options = options.withBuckets(given.get("buckets")
				.valueStream()
				.filter(JsonNode::isNumber)
				.map(RecordedHistogramsTests::duration)
				.toList());
		}
		try (ManualLoops loops = new ManualLoops()) {
			List<HistogramReport> reports = new ArrayList<>();
			loops.monitor.monitorHistogram(options, reports::add);
			EventLoop loop = loops.group("replay", 1).next();
			for (JsonNode interval : recorded.get("intervals")) {
				interval.forEach((span) -> loops.span(loop, duration(span)));
				loops.time.advance(options.interval());
			}
			assertThat(reports).hasSize(recorded.get("expect").size());
			for (int i = 0; i < reports.size(); i++) {
				assertBuckets(reports.get(i).buckets(), recorded.get("expect").get(i));
			}
		}
	}

	private static void assertBuckets(List<Bucket> buckets, JsonNode expected) {
		assertThat(buckets).hasSize(expected.size());
		for (int i = 0; i < buckets.size(); i++) {
			JsonNode below = expected.get(i).get("below");
			assertThat(buckets.get(i).below()).isEqualTo(below.isNumber() ? duration(below) : null);
			assertThat(buckets.get(i).seconds()).isCloseTo(expected.get(i).get("seconds").asDouble(), within(1e-10));
		}
	}

	private static Duration duration(JsonNode seconds) {
		return Duration.ofNanos(Math.round(seconds.asDouble() * 1e9));
	}

}
