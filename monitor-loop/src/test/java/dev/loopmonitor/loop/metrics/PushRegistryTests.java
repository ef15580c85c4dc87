package dev.loopmonitor.loop.metrics;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

import com.sun.net.httpserver.HttpServer;
import dev.loopmonitor.loop.ManualLoops;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.registry.otlp.OtlpMeterRegistry;
import io.micrometer.statsd.StatsdMeterRegistry;
import io.netty.channel.EventLoop;
import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceRequest;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Metric;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

/** Checks what Micrometer's own StatsD and OTLP registries send to a listener. */
class PushRegistryTests {

	private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final ManualLoops loops = new ManualLoops();

	private final SimpleMeterRegistry other = new SimpleMeterRegistry();

	private final List<Metric> received = new CopyOnWriteArrayList<>();

	private HttpServer collector;

	@AfterEach
	void close() {
		this.loops.close();
		if (this.collector != null) {
			this.collector.stop(0);
		}
	}

	/** Binds as Spring Boot does when there are two registries. */
	private void bindThroughAComposite(MeterRegistry registry) {
		CompositeMeterRegistry composite = new CompositeMeterRegistry(Clock.SYSTEM, List.of(registry, this.other));
		composite.config().commonTags("zone", "b");
		new LoopMetrics(this.loops.monitor).bindTo(composite);
	}

	private void advance(Duration time) throws InterruptedException {
		this.loops.time.advance(time);
		assertThat(this.loops.monitor.catchUp(PATIENCE)).isTrue();
	}

	@Test
	void statsdGetsNineHundredMillisecondsAsNineHundred() throws Exception {
		try (DatagramSocket agent = new DatagramSocket(LOOPBACK)) {
			agent.setSoTimeout((int) PATIENCE.toMillis());
			Map<String, String> settings = Map.of("statsd.host", "127.0.0.1", "statsd.port",
					String.valueOf(agent.getLocalPort()), "statsd.pollingFrequency", "200ms");
			StatsdMeterRegistry statsd = new StatsdMeterRegistry(settings::get, Clock.SYSTEM);
			try {
				bindThroughAComposite(statsd);
				EventLoop loop = this.loops.group("shop", 1).next();
				// The registry connects in the background, and sends nothing before that.
				awaitLine(agent, "loopmonitor.loop.busy.millis:0");
				this.loops.span(loop, Duration.ofMillis(900));
				assertThat(awaitLine(agent, "loopmonitor.loop.busy.millis:[1-9]"))
					.startsWith("loopmonitor.loop.busy.millis:900|c|")
					.contains("group:shop", "loop:shop-1", "zone:b");
				assertThat(this.other.getMeters()).isNotEmpty()
					.noneMatch((meter) -> meter.getId().getName().endsWith(".millis"));
			}
			finally {
				statsd.close();
			}
		}
	}

	private static String awaitLine(DatagramSocket agent, String start) throws IOException {
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		while (System.nanoTime() < deadline) {
			DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
			agent.receive(packet);
			for (String line : new String(packet.getData(), 0, packet.getLength(), StandardCharsets.UTF_8).lines()
				.toList()) {
				if (line.matches(start + ".*")) {
					return line;
				}
			}
		}
		throw new AssertionError("No line starts with " + start);
	}

	/** Returns a registry that publishes only when it is closed. */
	private OtlpMeterRegistry otlp(String temporality) throws IOException {
		this.collector = HttpServer.create(LOOPBACK, 0);
		this.collector.createContext("/", (exchange) -> {
			ExportMetricsServiceRequest.parseFrom(exchange.getRequestBody())
				.getResourceMetricsList()
				.forEach((resource) -> resource.getScopeMetricsList()
					.forEach((scope) -> this.received.addAll(scope.getMetricsList())));
			exchange.sendResponseHeaders(200, -1);
			exchange.close();
		});
		this.collector.start();
		Map<String, String> settings = Map.of("otlp.url",
				"http://127.0.0.1:" + this.collector.getAddress().getPort() + "/v1/metrics", "otlp.step", "1d",
				"otlp.aggregationTemporality", temporality);
		return new OtlpMeterRegistry(settings::get, new MockClock());
	}

	private Metric last(String name) {
		List<Metric> named = this.received.stream().filter((metric) -> metric.getName().equals(name)).toList();
		assertThat(named).as(name).isNotEmpty();
		return named.get(named.size() - 1);
	}

	@ParameterizedTest
	@ValueSource(strings = { "cumulative", "delta" })
	void otlpGetsAnExactHistogramAndTheLagOfTheWholeMinute(String temporality) throws Exception {
		OtlpMeterRegistry otlp = otlp(temporality);
		bindThroughAComposite(otlp);
		EventLoop loop = this.loops.group("shop", 1).next();
		for (long nanos : new long[] { 10_000_000, 6_000_001, 900_000_000 }) {
			this.loops.span(loop, Duration.ofNanos(nanos));
		}
		advance(Duration.ofSeconds(60));
		otlp.close();
		assertThat(last("loopmonitor.loop.lag").getGauge().getDataPoints(0).getAsDouble()).isEqualTo(0.9);
		Metric histogram = last("loopmonitor.span.duration");
		assertThat(histogram.getUnit()).isEqualTo("milliseconds");
		HistogramDataPoint point = histogram.getHistogram().getDataPoints(0);
		assertThat(point.getAttributesList()).map((tag) -> tag.getKey() + "=" + tag.getValue().getStringValue())
			.containsExactly("group=shop", "zone=b");
		assertThat(point.getCount()).isEqualTo(3);
		assertThat(point.getSum()).isCloseTo(916.000001, within(1e-9));
		assertThat(point.getExplicitBoundsList()).hasSize(20).startsWith(0.01).endsWith(30_000.0);
		assertThat(point.getBucketCounts(point.getExplicitBoundsList().indexOf(10.0))).isEqualTo(2);
		assertThat(point.getBucketCounts(point.getExplicitBoundsList().indexOf(1000.0))).isEqualTo(1);
		assertThat(this.other.find("loopmonitor.span.duration").meters()).isEmpty();
	}

	@Test
	void beyondItsBoundOtlpKeepsTheLongestSpansAndCountsTheRest() throws Exception {
		OtlpMeterRegistry otlp = otlp("cumulative");
		new LoopMetrics(this.loops.monitor).bindTo(otlp);
		EventLoop loop = this.loops.group("shop", 1).next();
		this.loops.span(loop, Duration.ofMillis(20));
		for (int i = 0; i < OtlpSpanHistogram.MAX_SPANS_PER_REPORT + 6; i++) {
			loop.execute(() -> {
			});
		}
		this.loops.awaitSpans(OtlpSpanHistogram.MAX_SPANS_PER_REPORT + 7);
		advance(Duration.ofSeconds(1));
		assertThat(otlp.get("loopmonitor.dropped").tag("what", "otlp-spans").functionCounter().count()).isEqualTo(7);
		otlp.close();
		HistogramDataPoint point = last("loopmonitor.span.duration").getHistogram().getDataPoints(0);
		assertThat(point.getCount()).isEqualTo(OtlpSpanHistogram.MAX_SPANS_PER_REPORT);
		assertThat(point.getSum()).isEqualTo(20);
	}

}
