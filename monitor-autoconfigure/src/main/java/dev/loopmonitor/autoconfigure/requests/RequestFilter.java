package dev.loopmonitor.autoconfigure.requests;

import dev.loopmonitor.loop.request.FollowedRequest;
import dev.loopmonitor.loop.request.RequestFollowing;
import dev.loopmonitor.loop.source.TraceIds;
import io.netty.channel.Channel;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;

import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;

/**
 * Hands each request to the monitor, before any other filter runs. It runs on event
 * loops.
 */
final class RequestFilter implements WebFilter, PriorityOrdered, AutoCloseable {

	private final RequestFollowing following = RequestFollowing.claim();

	private final @Nullable RequestSpans spans;

	RequestFilter(@Nullable RequestSpans spans) {
		this.spans = spans;
	}

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		Mono<Void> handling = chain.filter(exchange);
		Channel channel = channelOf(exchange);
		ServerRequestObservationContext observation = exchange
			.getAttribute(ServerRequestObservationContext.CURRENT_OBSERVATION_CONTEXT_ATTRIBUTE);
		if (channel == null || observation == null) {
			return handling;
		}
		TraceIds trace = (this.spans != null) ? this.spans.traceOf(observation) : null;
		FollowedRequest request = this.following.follow(handling, channel,
				new ExchangeDescription(exchange.getRequest().getMethod(), observation, trace));
		if (request == null) {
			return handling;
		}
		if (trace != null) {
			observation.put(FollowedRequest.class, request);
		}
		return request.handling();
	}

	private static @Nullable Channel channelOf(ServerWebExchange exchange) {
		try {
			Object request = ServerHttpRequestDecorator.getNativeRequest(exchange.getRequest());
			return (request instanceof Connection connection) ? connection.channel() : null;
		}
		catch (IllegalArgumentException | IllegalStateException ex) {
			// A mock request has no server behind it.
			return null;
		}
	}

	/** Spring asks for this on every request, to name a checkpoint. */
	@Override
	public String toString() {
		return RequestFilter.class.getName();
	}

	@Override
	public void close() {
		this.following.close();
	}

}
