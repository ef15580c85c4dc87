package dev.loopmonitor.autoconfigure.web;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.lang.Nullable;
import org.springframework.util.MimeTypeUtils;

/** The endpoint in a servlet application, where the request's own thread answers. */
@EndpointWebExtension(endpoint = LoopMonitorEndpoint.class)
// Boot 3 takes a parameter as optional only with Spring's own annotation.
@SuppressWarnings("deprecation")
class ServletExtension {

	private final EndpointParts parts;

	ServletExtension(EndpointParts parts) {
		this.parts = parts;
	}

	@ReadOperation(produces = MimeTypeUtils.ALL_VALUE)
	public WebEndpointResponse<Object> part(@Selector String file, @Nullable String after) {
		return this.parts.read(file, after);
	}

	@ReadOperation(produces = MimeTypeUtils.TEXT_HTML_VALUE)
	public WebEndpointResponse<Object> other(@Selector(match = Selector.Match.ALL_REMAINING) String... path) {
		return this.parts.readOther(path);
	}

}
