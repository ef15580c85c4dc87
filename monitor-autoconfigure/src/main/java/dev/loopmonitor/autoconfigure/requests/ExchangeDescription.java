package dev.loopmonitor.autoconfigure.requests;

import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

import dev.loopmonitor.loop.source.RequestDescription;
import dev.loopmonitor.loop.source.TraceIds;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.util.ReflectionUtils;

/**
 * The route and trace of one WebFlux request. The route is put together only when the
 * watchdog asks, which it does of few requests.
 */
final class ExchangeDescription implements RequestDescription {

	private static final String GATEWAY_ROUTE = "org.springframework.cloud.gateway.support.ServerWebExchangeUtils.gatewayRoute";

	private static final List<HttpMethod> METHODS = List.of(HttpMethod.values());

	private final HttpMethod method;

	private final @Nullable TraceIds trace;

	/** The observation's context until the request ends, and then its {@link #target}. */
	private final AtomicReference<@Nullable Object> source;

	ExchangeDescription(HttpMethod method, ServerRequestObservationContext observation, @Nullable TraceIds trace) {
		this.method = method;
		this.trace = trace;
		this.source = new AtomicReference<>(observation);
	}

	/** Returns the handler's pattern, or Gateway's route, which has none. */
	private @Nullable Object target() {
		Object source = this.source.get();
		if (source instanceof ServerRequestObservationContext observation) {
			String pattern = observation.getPathPattern();
			return (pattern != null) ? pattern : observation.getAttributes().get(GATEWAY_ROUTE);
		}
		return source;
	}

	@Override
	public @Nullable String route() {
		Object target = target();
		if (target instanceof String pattern) {
			// A client can make up a method, and must not make up a series.
			return (METHODS.contains(this.method) ? this.method.name() : "OTHER") + " " + pattern;
		}
		Method id = (target != null) ? ReflectionUtils.findMethod(target.getClass(), "getId") : null;
		return (id != null && id.trySetAccessible() && ReflectionUtils.invokeMethod(id, target) instanceof String name)
				? name : null;
	}

	@Override
	public @Nullable TraceIds trace() {
		return this.trace;
	}

	@Override
	public void ended() {
		this.source.setRelease(target());
	}

}
