package dev.loopmonitor.autoconfigure.dashboard;

import java.util.Map;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.MimeTypeUtils;

/**
 * Gives the page and its data, which are served below the endpoint. Not for event loops.
 */
public class DashboardWebExtension {

	private static final String DATA = "dashboard.json";

	private final LoopMonitorEndpoint endpoint;

	private final SpanHistory history;

	private final String application;

	DashboardWebExtension(LoopMonitorEndpoint endpoint, SpanHistory history, String application) {
		this.endpoint = endpoint;
		this.history = history;
		this.application = application;
	}

	/**
	 * Returns one part of the dashboard.
	 * @param file the part's name. It can be any text, so it is only ever compared, and
	 * never made into a path.
	 * @param after for the data, the history's cursor from the previous answer
	 */
	public WebEndpointResponse<Object> dashboard(String file, @Nullable String after) {
		if (DATA.equals(file)) {
			return new WebEndpointResponse<>(data(after), MimeTypeUtils.APPLICATION_JSON);
		}
		Asset asset = Asset.named(file);
		return (asset != null) ? new WebEndpointResponse<>(asset.content(), asset.type())
				: new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
	}

	private Map<String, Object> data(@Nullable String after) {
		return OperationResponseBody.of(Map.of("application", this.application, "history",
				HistoryJson.of(this.history, after), "report", this.endpoint.report()));
	}

}
