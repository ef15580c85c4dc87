package dev.loopmonitor.requests;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;

import static org.awaitility.Awaitility.await;

/** A collector on loopback, which keeps the server span of each trace. */
final class OtlpReceiver implements AutoCloseable {

	private final Map<String, Span> spans = new ConcurrentHashMap<>();

	private final HttpServer server;

	OtlpReceiver() throws IOException {
		this.server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
		this.server.createContext("/v1/traces", (exchange) -> {
			ExportTraceServiceRequest.parseFrom(exchange.getRequestBody())
				.getResourceSpansList()
				.stream()
				.flatMap((resource) -> resource.getScopeSpansList().stream())
				.flatMap((scope) -> scope.getSpansList().stream())
				.filter((span) -> span.getKind() == Span.SpanKind.SPAN_KIND_SERVER)
				.forEach((span) -> this.spans.put(HexFormat.of().formatHex(span.getTraceId().toByteArray()), span));
			exchange.sendResponseHeaders(200, -1);
			exchange.close();
		});
		this.server.start();
	}

	String[] properties() {
		return new String[] { RunningDepot.OTEL, "management.opentelemetry.tracing.export.schedule-delay=50ms",
				"management.opentelemetry.tracing.export.otlp.endpoint=http://127.0.0.1:"
						+ this.server.getAddress().getPort() + "/v1/traces" };
	}

	private Span span(String traceId) {
		return await().atMost(RunningDepot.PATIENCE)
			.pollDelay(Duration.ZERO)
			.pollInterval(Duration.ofMillis(5))
			.until(() -> this.spans.get(traceId), Objects::nonNull);
	}

	String spanId(String traceId) {
		return HexFormat.of().formatHex(span(traceId).getSpanId().toByteArray());
	}

	/** Waits for a trace's span, and returns our tags on it, without their prefix. */
	Map<String, String> tags(String traceId) {
		return span(traceId).getAttributesList()
			.stream()
			.filter((tag) -> tag.getKey().startsWith("loopmonitor."))
			.collect(Collectors.toMap((tag) -> tag.getKey().substring("loopmonitor.".length()),
					(tag) -> tag.getValue().getStringValue()));
	}

	Set<String> traceIds() {
		return Set.copyOf(this.spans.keySet());
	}

	@Override
	public void close() {
		this.server.stop(0);
	}

}
