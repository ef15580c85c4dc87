package dev.loopmonitor.autoconfigure.web;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.lang.Nullable;
import reactor.core.publisher.Mono;

/** Takes the place of its superclass when the application allows writes. */
@EndpointWebExtension(endpoint = LoopMonitorEndpoint.class)
// Boot 3 takes a parameter as optional only with Spring's own annotation.
@SuppressWarnings("deprecation")
class ReactiveControlExtension extends ReactiveExtension {

	private final Control control;

	ReactiveControlExtension(LoopMonitorEndpoint endpoint, EndpointParts parts, Control control) {
		super(endpoint, parts);
		this.control = control;
	}

	@WriteOperation
	public Mono<WebEndpointResponse<Object>> override(@Nullable String threshold, @Nullable String profileRate,
			@Nullable String duration) {
		return answer(() -> this.control.override(threshold, profileRate, duration));
	}

	@DeleteOperation
	public Mono<WebEndpointResponse<Object>> reset() {
		return answer(() -> this.control.reset());
	}

}
