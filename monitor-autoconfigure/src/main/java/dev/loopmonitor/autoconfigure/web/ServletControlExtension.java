package dev.loopmonitor.autoconfigure.web;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.lang.Nullable;

/** Takes the place of its superclass when the application allows writes. */
@EndpointWebExtension(endpoint = LoopMonitorEndpoint.class)
// Boot 3 takes a parameter as optional only with Spring's own annotation.
@SuppressWarnings("deprecation")
class ServletControlExtension extends ServletExtension {

	private final Control control;

	ServletControlExtension(EndpointParts parts, Control control) {
		super(parts);
		this.control = control;
	}

	@WriteOperation
	public WebEndpointResponse<Object> override(@Nullable String threshold, @Nullable String profileRate,
			@Nullable String duration) {
		return this.control.override(threshold, profileRate, duration);
	}

	@DeleteOperation
	public WebEndpointResponse<Object> reset() {
		return this.control.reset();
	}

}
