package dev.loopmonitor.ecology;

import java.util.Map;

import dev.loopmonitor.support.ControlCharacters;
import dev.loopmonitor.support.JsonReader;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Turns the bytes of one file into maps, lists and plain values.
 */
final class JsonFile {

	private static final int MAX_DEPTH = 100;

	// Ruby's parser skips comments, so files in the field have them.
	private static final JsonFactory JSON = JsonFactory.builder()
		.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
		.streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
		.build();

	private static final String NOT_ONE_OBJECT = "expected a JSON object, and nothing after it. "
			+ "A file without settings holds {}.";

	/** Matches the end of a message of Jackson's, where it speaks of its own API. */
	private static final String FOR_PROGRAMMERS = "(?s)(: enable `| \\((for|start marker|consider) ).*";

	private JsonFile() {
	}

	static Map<String, @Nullable Object> parse(String name, byte[] bytes) {
		try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), bytes)) {
			Map<String, @Nullable Object> settings = JsonReader.onlyObject(parser);
			if (settings == null) {
				throw new EcologyException(name, place(parser.currentTokenLocation()) + NOT_ONE_OBJECT);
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
		if (failure instanceof StreamConstraintsException) {
			return "a key or number is too long, or objects and lists are nested more than " + MAX_DEPTH + " deep.";
		}
		String fault = (failure instanceof UnexpectedEndOfInputException) ? "the file ends too early"
				: failure.getOriginalMessage().replaceFirst(FOR_PROGRAMMERS, "");
		return "this is not valid JSON: " + ControlCharacters.mask(fault) + ". Correct it, and save it as UTF-8.";
	}

}
