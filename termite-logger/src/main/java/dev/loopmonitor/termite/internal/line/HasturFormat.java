package dev.loopmonitor.termite.internal.line;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.loopmonitor.support.JsonReader;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/**
 * The datagram that Termite sends to a Hastur agent. It is not the Hastur client's
 * {@code log}, which has a subject and data where this has a message.
 *
 * @param labels the sink's own, which win over all others
 */
public record HasturFormat(Map<String, @Nullable Object> labels) {

	private static final JsonFactory JSON = new JsonFactory();

	/**
	 * Encodes an event.
	 * @throws IllegalArgumentException if it is too large, or its text is no JSON object
	 */
	public ByteBuffer datagram(Event event, LineFormat format) {
		Map<String, @Nullable Object> all = new LinkedHashMap<>();
		all.put("severity", event.severity().lowerCase);
		all.put("pid", Host.PID);
		all.put("tid", event.thread());
		all.put("app", event.origin().application());
		all.put("component", event.origin().component());
		all.put("hostname", Host.name());
		Map<String, @Nullable Object> fields = event.fields();
		Map<?, ?> data = (fields != null) ? fields : parse(event.json());
		data.forEach((key, value) -> all.put(String.valueOf(key), value));
		all.putAll(this.labels);
		Map<String, @Nullable Object> message = new LinkedHashMap<>();
		message.put("type", "log");
		message.put("_route", "log");
		message.put("timestamp", event.micros());
		message.put("message", format.message(event));
		message.put("labels", all);
		byte[] bytes = Json.write(message).getBytes(StandardCharsets.UTF_8);
		if (bytes.length > SyslogFormat.MAX_DATAGRAM) {
			throw new IllegalArgumentException("its " + bytes.length + " bytes do not fit in a datagram");
		}
		return ByteBuffer.wrap(bytes);
	}

	private static Map<?, ?> parse(String text) {
		try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
			Map<?, ?> map = JsonReader.onlyObject(parser);
			if (map != null) {
				return map;
			}
		}
		catch (JacksonException ex) {
			throw new IllegalArgumentException("its data is not valid JSON", ex);
		}
		throw new IllegalArgumentException("its data is not a JSON object");
	}

}
