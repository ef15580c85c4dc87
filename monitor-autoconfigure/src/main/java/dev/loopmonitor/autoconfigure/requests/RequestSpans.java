package dev.loopmonitor.autoconfigure.requests;

import dev.loopmonitor.loop.request.FollowedRequest;
import dev.loopmonitor.loop.source.TraceIds;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.TraceContext;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import org.jspecify.annotations.Nullable;

/**
 * Reads a request's span from its observation, and tags it as that stops. It needs no
 * thread-local, and so no context propagation. It runs on event loops.
 */
final class RequestSpans implements ObservationFilter {

	@Nullable TraceIds traceOf(Observation.Context observation) {
		TracingContext tracing = observation.get(TracingContext.class);
		Span span = (tracing != null) ? tracing.getSpan() : null;
		if (span == null) {
			return null;
		}
		TraceContext ids = span.context();
		// A tracer that is switched off gives empty ids, or zeros.
		return isValid(ids.traceId()) ? new TraceIds(ids.traceId(), ids.spanId(), Boolean.TRUE.equals(ids.sampled()))
				: null;
	}

	private static boolean isValid(@Nullable String id) {
		for (int i = 0; id != null && i < id.length(); i++) {
			if (id.charAt(i) != '0') {
				return true;
			}
		}
		return false;
	}

	/** High-cardinality values go to the span, and to no meter. */
	@Override
	public Observation.Context map(Observation.Context observation) {
		FollowedRequest request = observation.get(FollowedRequest.class);
		if (request != null) {
			request.tag((key, value) -> observation.addHighCardinalityKeyValue(KeyValue.of(key, value)));
		}
		return observation;
	}

}
