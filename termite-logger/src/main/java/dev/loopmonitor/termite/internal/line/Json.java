package dev.loopmonitor.termite.internal.line;

import java.io.Writer;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;

import dev.loopmonitor.support.JsonWriter;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

/**
 * Writes copied data as Ruby's JSON library spells it.
 */
final class Json extends JsonWriter {

	private static final JsonFactory FACTORY = JsonFactory.builder()
		.disable(JsonWriteFeature.WRITE_HEX_UPPER_CASE, JsonWriteFeature.ESCAPE_FORWARD_SLASHES)
		.rootValueSeparator((String) null)
		.build();

	/** Making a generator costs more than writing a few fields with it. */
	private static final ThreadLocal<Json> KEPT = ThreadLocal.withInitial(Json::new);

	private final Target target = new Target();

	private final JsonGenerator generator = FACTORY.createGenerator(ObjectWriteContext.empty(), this.target);

	private Json() {
	}

	static String write(Map<String, @Nullable Object> data) {
		return data.isEmpty() ? "{}" : append(new StringBuilder(128), data).toString();
	}

	static StringBuilder append(StringBuilder text, Map<String, @Nullable Object> data) {
		Json json = KEPT.get();
		json.target.text = text;
		try {
			json.write(json.generator, data);
			json.generator.flush();
			return text;
		}
		catch (RuntimeException | Error ex) {
			// The generator is in the middle of an object.
			KEPT.remove();
			throw ex;
		}
		finally {
			json.target.text = null;
		}
	}

	/** Java turns to an exponent at 1e7 and below 1e-3, Ruby at 1e16 and below 1e-4. */
	@Override
	protected void writeFloatingPoint(JsonGenerator json, Number number) {
		String text = number.toString();
		if (!Double.isFinite(number.doubleValue())) {
			json.writeString(text);
			return;
		}
		int mark = text.indexOf('E');
		if (mark >= 0) {
			int exponent = Integer.parseInt(text.substring(mark + 1));
			if (exponent >= -4 && exponent < 16) {
				String plain = new BigDecimal(text).stripTrailingZeros().toPlainString();
				text = (plain.indexOf('.') >= 0) ? plain : plain + ".0";
			}
			else {
				text = text.substring(0, mark) + ((exponent < 0) ? "e-" : "e+") + ((Math.abs(exponent) < 10) ? "0" : "")
						+ Math.abs(exponent);
			}
		}
		json.writeNumber(text);
	}

	private static final class Target extends Writer {

		private @Nullable StringBuilder text;

		@Override
		public void write(char[] characters, int offset, int length) {
			Objects.requireNonNull(this.text).append(characters, offset, length);
		}

		@Override
		public void flush() {
		}

		@Override
		public void close() {
		}

	}

}
