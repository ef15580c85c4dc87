package dev.loopmonitor.autoconfigure.web;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.autoconfigure.internal.DurationText;
import dev.loopmonitor.loop.LoopMonitor;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.StringUtils;

/**
 * Changes the threshold and the profile's rate for a while. Not for event loops. It takes
 * text and answers 400 itself, because Boot's error page leaves out the reason.
 */
final class Control {

	private static final Duration DEFAULT_DURATION = Duration.ofMinutes(10);

	private static final List<String> FIELDS = List.of("thresholdSeconds", "profileRate", "overrideUntil");

	private final LoopMonitor monitor;

	private final LoopMonitorEndpoint endpoint;

	Control(LoopMonitor monitor, LoopMonitorEndpoint endpoint) {
		this.monitor = monitor;
		this.endpoint = endpoint;
	}

	WebEndpointResponse<Object> override(@Nullable String threshold, @Nullable String profileRate,
			@Nullable String duration) {
		if (!StringUtils.hasText(threshold) && !StringUtils.hasText(profileRate)) {
			return refusal("Nothing to change. Give threshold, profileRate or both, as in"
					+ " {\"threshold\": \"20ms\", \"profileRate\": 50, \"duration\": \"10m\"}. DELETE resets them.");
		}
		try {
			Duration length = parse("duration", duration, DurationText::parse);
			this.monitor.override(parse("threshold", threshold, DurationText::parse),
					parse("profileRate", profileRate, Control::rate), (length != null) ? length : DEFAULT_DURATION);
		}
		catch (IllegalArgumentException ex) {
			return refusal(String.valueOf(ex.getMessage()));
		}
		return inForce();
	}

	WebEndpointResponse<Object> reset() {
		this.monitor.clearOverride();
		return inForce();
	}

	private static <T> @Nullable T parse(String name, @Nullable String text, Function<String, T> parser) {
		try {
			return (text != null && !text.isBlank()) ? parser.apply(text.strip()) : null;
		}
		catch (IllegalArgumentException ex) {
			throw new IllegalArgumentException(name + ": " + ex.getMessage(), ex);
		}
	}

	private static Integer rate(String text) {
		try {
			return Integer.valueOf(text);
		}
		catch (NumberFormatException ex) {
			throw new IllegalArgumentException(
					"'" + text + "' is not a rate. Give a whole number of stacks a second, as in 50.", ex);
		}
	}

	private WebEndpointResponse<Object> inForce() {
		Map<String, Object> values = new LinkedHashMap<>(this.endpoint.report());
		values.keySet().retainAll(FIELDS);
		return new WebEndpointResponse<>(OperationResponseBody.of(values));
	}

	private static WebEndpointResponse<Object> refusal(String remedy) {
		return new WebEndpointResponse<>(OperationResponseBody.of(Map.of("error", remedy)),
				WebEndpointResponse.STATUS_BAD_REQUEST);
	}

}
