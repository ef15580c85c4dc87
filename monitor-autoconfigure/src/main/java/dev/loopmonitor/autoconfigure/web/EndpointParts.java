package dev.loopmonitor.autoconfigure.web;

import dev.loopmonitor.autoconfigure.dashboard.DashboardWebExtension;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/**
 * Answers the paths below the endpoint, where its exposure, access and security rules
 * hold. Not for event loops.
 */
final class EndpointParts {

	private final @Nullable DashboardWebExtension dashboard;

	EndpointParts(@Nullable DashboardWebExtension dashboard) {
		this.dashboard = dashboard;
	}

	WebEndpointResponse<Object> read(String file, @Nullable String after) {
		return (this.dashboard != null) ? this.dashboard.dashboard(file, after)
				: new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
	}

}
