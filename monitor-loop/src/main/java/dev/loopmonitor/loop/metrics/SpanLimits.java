package dev.loopmonitor.loop.metrics;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;

/** The name and the limits of the span histogram that Prometheus and OTLP get. */
final class SpanLimits {

	static final String NAME = "loopmonitor.span.duration";

	static final String DESCRIPTION = "Length of each I/O callback and task on the event loops";

	/** As they are published: a span of exactly a limit is within it. */
	static final List<Duration> INCLUSIVE = LongStream
		.of(10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 25_000, 50_000, 100_000, 250_000, 500_000,
				1_000_000, 2_500_000, 5_000_000, 10_000_000, 30_000_000)
		.mapToObj((micros) -> Duration.ofNanos(micros * 1000))
		.toList();

	/** The same buckets for the monitor, where a span of exactly a limit is above it. */
	static final List<Duration> EXCLUSIVE = INCLUSIVE.stream().map((limit) -> limit.plusNanos(1)).toList();

	private SpanLimits() {
	}

}
