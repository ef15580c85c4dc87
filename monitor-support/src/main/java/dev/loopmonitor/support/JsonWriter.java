package dev.loopmonitor.support;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/**
 * Writes the data that a {@link Snapshot} has copied as JSON. A subclass decides the two
 * things in which the wire formats differ: floating-point numbers and text.
 */
public abstract class JsonWriter {

	public final void write(JsonGenerator json, @Nullable Object value) {
		if (value == null) {
			json.writeNull();
		}
		else if (value instanceof String text) {
			json.writeString(prepare(text));
		}
		else if (value instanceof Long || value instanceof Integer) {
			json.writeNumber(((Number) value).longValue());
		}
		else if (value instanceof Double || value instanceof Float) {
			writeFloatingPoint(json, (Number) value);
		}
		else if (value instanceof Number) {
			json.writeNumber(value.toString());
		}
		else if (value instanceof Boolean flag) {
			json.writeBoolean(flag);
		}
		else if (value instanceof Map<?, ?> map) {
			json.writeStartObject();
			map.forEach((key, item) -> write(json.writeName(prepare(String.valueOf(key))), item));
			json.writeEndObject();
		}
		else if (value instanceof List<?> list) {
			json.writeStartArray();
			list.forEach((item) -> write(json, item));
			json.writeEndArray();
		}
		else {
			json.writeString(prepare(value.toString()));
		}
	}

	/** Writes a {@code Double} or a {@code Float}, which need not be finite. */
	protected abstract void writeFloatingPoint(JsonGenerator json, Number number);

	/** Returns a key or a text as it is to be written. */
	protected String prepare(String text) {
		return text;
	}

}
