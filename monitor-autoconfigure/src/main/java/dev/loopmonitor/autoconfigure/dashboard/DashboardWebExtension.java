package dev.loopmonitor.autoconfigure.dashboard;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Pattern;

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

	/** The start of each address in the page that names a part beside it. */
	private static final Pattern LINK = Pattern.compile("(href|src)=\"(?=[a-z.]+\")");

	private final LoopMonitorEndpoint endpoint;

	private final SpanHistory history;

	private final String application;

	private final String traceUrl;

	private final boolean ownLoop;

	DashboardWebExtension(LoopMonitorEndpoint endpoint, SpanHistory history, String application, String traceUrl,
			boolean ownLoop) {
		this.endpoint = endpoint;
		this.history = history;
		this.application = application;
		this.traceUrl = traceUrl;
		this.ownLoop = ownLoop;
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

	/**
	 * Returns the page for an address that ends in a slash, with links that go up a
	 * level. An operation cannot redirect, because it cannot set a header.
	 * @param file the name before the slash, which is only ever compared
	 * @since 0.2.0
	 */
	public WebEndpointResponse<Object> withTrailingSlash(String file) {
		Asset page = Asset.PAGE.equals(file) ? Asset.named(file) : null;
		if (page == null) {
			return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
		}
		String html = LINK.matcher(new String(page.content(), StandardCharsets.UTF_8)).replaceAll("$0../");
		return new WebEndpointResponse<>(html.getBytes(StandardCharsets.UTF_8), page.type());
	}

	private Map<String, Object> data(@Nullable String after) {
		return OperationResponseBody.of(Map.of("application", this.application, "traceUrl", this.traceUrl, "ownLoop",
				this.ownLoop, "history", HistoryJson.of(this.history, after), "report", this.endpoint.report()));
	}

}
