package dev.loopmonitor.autoconfigure.web;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;

/** Takes the place of its superclass when the application allows writes. */
@EndpointWebExtension(endpoint = LoopMonitorEndpoint.class)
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
