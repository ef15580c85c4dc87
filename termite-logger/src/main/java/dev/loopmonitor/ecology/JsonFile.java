package dev.loopmonitor.ecology;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Turns the bytes of one file into maps, lists and plain values.
 */
final class JsonFile {

	static final int MAX_DEPTH = 100;

	// Ruby's parser skips comments, so files in the field have them.
	private static final JsonFactory JSON = JsonFactory.builder().enable(JsonReadFeature.ALLOW_JAVA_COMMENTS).build();

	private final String name;

	private final JsonParser parser;

	private JsonFile(String name, JsonParser parser) {
		this.name = name;
		this.parser = parser;
	}

	static Map<String, @Nullable Object> parse(String name, byte[] bytes) {
		try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), decode(name, bytes))) {
			return new JsonFile(name, parser).document();
		}
	}

	private Map<String, @Nullable Object> document() {
		try {
			if (this.parser.nextToken() != JsonToken.START_OBJECT) {
				throw fault("expected a JSON object. A file without settings holds {}.");
			}
			Map<String, @Nullable Object> object = object(1);
			if (this.parser.nextToken() != null) {
				throw fault("there is more after the closing brace. Keep all settings in one JSON object.");
			}
			return object;
		}
		catch (JacksonException ex) {
			TokenStreamLocation location = (ex.getLocation() != null) ? ex.getLocation()
					: this.parser.currentLocation();
			String reason = (ex instanceof UnexpectedEndOfInputException) ? "the file ends too early"
					: ex.getOriginalMessage().replaceFirst("(?s)(: enable `| \\((for|start marker|consider) ).*", "");
			throw new EcologyException(this.name, at(location.getLineNr(), location.getColumnNr())
					+ "this is not valid JSON: " + reason.replaceAll("\\p{Cntrl}", "?"), ex);
		}
	}

	private Map<String, @Nullable Object> object(int depth) {
		Map<String, @Nullable Object> object = new LinkedHashMap<>();
		for (String key = this.parser.nextName(); key != null; key = this.parser.nextName()) {
			object.put(key, value(this.parser.nextToken(), depth));
		}
		return object;
	}

	private List<@Nullable Object> list(int depth) {
		List<@Nullable Object> list = new ArrayList<>();
		for (JsonToken token = this.parser.nextToken(); token != JsonToken.END_ARRAY; token = this.parser.nextToken()) {
			list.add(value(token, depth));
		}
		return list;
	}

	private @Nullable Object value(JsonToken token, int depth) {
		if (token.isStructStart() && depth == MAX_DEPTH) {
			throw fault("objects and lists are nested more than " + MAX_DEPTH + " deep. Flatten them.");
		}
		return switch (token) {
			case START_OBJECT -> object(depth + 1);
			case START_ARRAY -> list(depth + 1);
			case VALUE_NUMBER_INT -> this.parser.getNumberValue();
			case VALUE_NUMBER_FLOAT -> this.parser.getDoubleValue();
			case VALUE_TRUE, VALUE_FALSE -> this.parser.getBooleanValue();
			case VALUE_NULL -> null;
			default -> this.parser.getString();
		};
	}

	private EcologyException fault(String fault) {
		TokenStreamLocation location = this.parser.currentTokenLocation();
		return new EcologyException(this.name, at(location.getLineNr(), location.getColumnNr()) + fault);
	}

	private static String at(long line, int column) {
		return "at line " + Math.max(line, 1) + ", column " + Math.max(column, 1) + ", ";
	}

	private static String decode(String name, byte[] bytes) {
		Charset charset = charsetOf(bytes);
		CharBuffer chars = CharBuffer.allocate(bytes.length);
		boolean invalid = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
		String text = chars.flip().toString();
		text = text.startsWith("\uFEFF") ? text.substring(1) : text;
		if (invalid) {
			long line = text.chars().filter((character) -> character == '\n').count() + 1;
			throw new EcologyException(name, at(line, text.length() - text.lastIndexOf('\n')) + "the text is not valid "
					+ charset + ". Save the file as UTF-8.");
		}
		return text;
	}

	/**
	 * JSON starts with an ASCII character, so even without a byte order mark the place of
	 * the zero bytes tells the encoding.
	 */
	private static Charset charsetOf(byte[] bytes) {
		if (bytes.length < 4) {
			return StandardCharsets.UTF_8;
		}
		int head = ByteBuffer.wrap(bytes).getInt();
		if (head >>> 16 == 0) {
			return Charset.forName("UTF-32BE");
		}
		if ((head & 0xFFFF) == 0) {
			return Charset.forName("UTF-32LE");
		}
		if (head >>> 16 == 0xFEFF || bytes[0] == 0) {
			return StandardCharsets.UTF_16BE;
		}
		return (head >>> 16 == 0xFFFE || bytes[1] == 0) ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
	}

}
