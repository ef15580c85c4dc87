package dev.loopmonitor.loop.source;

/**
 * Says which span of a distributed trace stands for a request. Immutable.
 *
 * @param traceId the trace's id
 * @param spanId the id of the server's span
 * @param sampled whether the trace is sent to a collector
 * @since 0.2.0
 */
public record TraceIds(String traceId, String spanId, boolean sampled) {
}
