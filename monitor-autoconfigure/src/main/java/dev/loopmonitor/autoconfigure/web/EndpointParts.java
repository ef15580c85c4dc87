package dev.loopmonitor.autoconfigure.web;

import java.nio.charset.StandardCharsets;

import dev.loopmonitor.autoconfigure.dashboard.DashboardWebExtension;
import dev.loopmonitor.loop.LoopMonitor;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.MimeType;
import org.springframework.util.MimeTypeUtils;

/**
 * Answers the paths below the endpoint, where its exposure, access and security rules
 * hold. Not for event loops.
 */
final class EndpointParts {

	private static final String PROFILE = "profile";

	private static final MimeType TEXT = new MimeType(MimeTypeUtils.TEXT_PLAIN, StandardCharsets.UTF_8);

	private final LoopMonitor monitor;

	private final @Nullable DashboardWebExtension dashboard;

	EndpointParts(LoopMonitor monitor, @Nullable DashboardWebExtension dashboard) {
		this.monitor = monitor;
		this.dashboard = dashboard;
	}

	WebEndpointResponse<Object> read(String file, @Nullable String after) {
		if (PROFILE.equals(file)) {
			return profile();
		}
		return (this.dashboard != null) ? this.dashboard.dashboard(file, after)
				: new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
	}

	/**
	 * Answers the paths that are not just one name. Actuator drops a trailing slash from
	 * the segments, so a path that comes here with a single segment had one.
	 */
	WebEndpointResponse<Object> readOther(String[] segments) {
		return (this.dashboard != null && segments.length == 1) ? this.dashboard.withTrailingSlash(segments[0])
				: new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
	}

	private WebEndpointResponse<Object> profile() {
		String stacks = this.monitor.collapsedStacks();
		// An empty answer would pass for loops that have done nothing.
		if (stacks.isEmpty() && this.monitor.snapshot().profile() == null) {
			return new WebEndpointResponse<>("The profile is off. Set loopmonitor.profile.enabled=true.\n",
					WebEndpointResponse.STATUS_NOT_FOUND, TEXT);
		}
		return new WebEndpointResponse<>(stacks, TEXT);
	}

}
