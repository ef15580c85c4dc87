package dev.loopmonitor.ecology;

import java.util.Map;

import dev.loopmonitor.support.ControlCharacters;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;

/**
 * Turns the bytes of one file into maps, lists and plain values.
 */
final class JsonFile {

	private static final int MAX_DEPTH = 100;

	// Ruby's parser skips comments, so files in the field have them.
	private static final JsonMapper JSON = new JsonMapper(JsonFactory.builder()
		.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
		.streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
		.build());

	private static final TypeReference<Map<String, @Nullable Object>> OBJECT = new TypeReference<>() {
	};

	private static final String NOT_ONE_OBJECT = "expected a JSON object, and nothing after it. "
			+ "A file without settings holds {}.";

	/** Matches the end of a message of Jackson's, where it speaks of its own API. */
	private static final String FOR_PROGRAMMERS = "(?s)(: enable `| \\((for|start marker|consider) ).*";

	private JsonFile() {
	}

	static Map<String, @Nullable Object> parse(String name, byte[] bytes) {
		try {
			Map<String, @Nullable Object> settings = JSON.readValue(bytes, OBJECT);
			if (settings == null) {
				throw new EcologyException(name, NOT_ONE_OBJECT);
			}
			return settings;
		}
		catch (JacksonException ex) {
			throw new EcologyException(name, place(ex.getLocation()) + reason(ex), ex);
		}
	}

	private static String place(@Nullable TokenStreamLocation location) {
		return (location != null && location.getLineNr() > 0)
				? "at line " + location.getLineNr() + ", column " + Math.max(location.getColumnNr(), 1) + ", " : "";
	}

	private static String reason(JacksonException failure) {
		if (failure instanceof MismatchedInputException) {
			return NOT_ONE_OBJECT;
		}
		if (failure instanceof StreamConstraintsException) {
			return "a key or number is too long, or objects and lists are nested more than " + MAX_DEPTH + " deep.";
		}
		String fault = (failure instanceof UnexpectedEndOfInputException) ? "the file ends too early"
				: failure.getOriginalMessage().replaceFirst(FOR_PROGRAMMERS, "");
		return "this is not valid JSON: " + ControlCharacters.mask(fault) + ". Correct it, and save it as UTF-8.";
	}

}
