package dev.loopmonitor.hastur;

import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.support.DatagramSender;
import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/**
 * Writes a message as JSON into one reused buffer. For the sender thread only.
 */
final class Encoder {

	private final JsonFactory json = new JsonFactory();

	private final ByteBuffer buffer = ByteBuffer.allocateDirect(DatagramSender.MAX_BYTES);

	private final Output output = new Output();

	private boolean overflowed;

	/**
	 * Returns the datagram, which is valid until the next call.
	 * @throws UnsendableException if it is too large, or JSON cannot hold a value
	 */
	ByteBuffer encode(Map<String, @Nullable Object> fields) {
		this.buffer.clear();
		this.overflowed = false;
		try (JsonGenerator generator = this.json.createGenerator(ObjectWriteContext.empty(), this.output)) {
			write(generator, fields);
		}
		if (this.overflowed) {
			throw new UnsendableException(Snapshot.Problem.TOO_LARGE);
		}
		return this.buffer.flip();
	}

	private static void write(JsonGenerator generator, @Nullable Object value) {
		if (value instanceof String text) {
			generator.writeString(wellFormed(text));
		}
		else if (value instanceof Number number) {
			writeNumber(generator, number);
		}
		else if (value instanceof Map<?, ?> map) {
			generator.writeStartObject();
			map.forEach((key, element) -> write(generator.writeName(wellFormed(String.valueOf(key))), element));
			generator.writeEndObject();
		}
		else if (value instanceof List<?> list) {
			generator.writeStartArray();
			list.forEach((element) -> write(generator, element));
			generator.writeEndArray();
		}
		else if (value instanceof Boolean truth) {
			generator.writeBoolean(truth);
		}
		else {
			generator.writeNull();
		}
	}

	/** Replaces half a surrogate pair, for which a strict parser refuses the message. */
	private static String wellFormed(String text) {
		for (int i = 0; i < text.length(); i++) {
			if (Character.isSurrogate(text.charAt(i))) {
				int[] points = text.codePoints()
					.map((point) -> (Character.getType(point) == Character.SURROGATE) ? 0xFFFD : point)
					.toArray();
				return new String(points, 0, points.length);
			}
		}
		return text;
	}

	private static void writeNumber(JsonGenerator generator, Number number) {
		if (number instanceof BigDecimal decimal) {
			generator.writeNumber(decimal);
		}
		else if (number instanceof BigInteger integer) {
			generator.writeNumber(integer);
		}
		else if (!Double.isFinite(number.doubleValue())) {
			throw new UnsendableException("JSON cannot hold the number " + number);
		}
		else if (number instanceof Double) {
			generator.writeNumber(number.doubleValue());
		}
		else if (number instanceof Float) {
			generator.writeNumber(number.floatValue());
		}
		else {
			generator.writeNumber(number.longValue());
		}
	}

	private final class Output extends OutputStream {

		@Override
		public void write(int value) {
			write(new byte[] { (byte) value }, 0, 1);
		}

		@Override
		public void write(byte[] bytes, int offset, int length) {
			if (length > Encoder.this.buffer.remaining()) {
				Encoder.this.overflowed = true;
			}
			else {
				Encoder.this.buffer.put(bytes, offset, length);
			}
		}

	}

}
