package dev.loopmonitor.autoconfigure.web;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.util.MimeTypeUtils;

/** The endpoint in a servlet application, where the request's own thread answers. */
@EndpointWebExtension(endpoint = LoopMonitorEndpoint.class)
class ServletExtension {

	private final EndpointParts parts;

	ServletExtension(EndpointParts parts) {
		this.parts = parts;
	}

	@ReadOperation(produces = MimeTypeUtils.ALL_VALUE)
	public WebEndpointResponse<Object> part(@Selector String file, @Nullable String after) {
		return this.parts.read(file, after);
	}

}
