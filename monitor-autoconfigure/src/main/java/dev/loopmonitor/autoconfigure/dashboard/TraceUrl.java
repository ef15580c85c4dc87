package dev.loopmonitor.autoconfigure.dashboard;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;

/** Checks the template from which the page makes links to traces. */
final class TraceUrl {

	private static final String PROPERTY = "loopmonitor.dashboard.trace-url";

	private static final String EXAMPLE = "as in https://tracing.example.com/trace/{traceId}.";

	/** Not a strict URI: Grafana's addresses hold JSON, which browsers accept. */
	private static final Pattern ADDRESS = Pattern.compile("(?i)https?://[^/?#\\\\@{}\\s]+[/?#][^\\s\\p{Cntrl}]*");

	private static final Pattern OTHER_PLACEHOLDER = Pattern.compile("\\{(?!traceId}|spanId})[\\w.-]+}");

	private TraceUrl() {
	}

	/** Returns the template, or empty text if there is none. */
	static String check(@Nullable String template) {
		if (template == null || template.isBlank()) {
			return "";
		}
		if (!ADDRESS.matcher(template).matches()) {
			throw refusal(template, "Give an http or https address without spaces or a user's name,"
					+ " and with its placeholders after the host, " + EXAMPLE);
		}
		Matcher other = OTHER_PLACEHOLDER.matcher(template);
		if (other.find()) {
			throw refusal(template, other.group() + " is unknown. Use {traceId}, and {spanId} if you need it.");
		}
		if (!template.contains("{traceId}")) {
			throw refusal(template, "Put {traceId} where the trace's id belongs, " + EXAMPLE);
		}
		return template;
	}

	private static RuntimeException refusal(String template, String remedy) {
		return new InvalidConfigurationPropertyValueException(PROPERTY, template, remedy);
	}

}
