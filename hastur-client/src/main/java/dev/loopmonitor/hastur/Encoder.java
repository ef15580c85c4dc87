package dev.loopmonitor.hastur;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Map;

import dev.loopmonitor.support.DatagramSender;
import dev.loopmonitor.support.JsonWriter;
import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/**
 * Writes a message as JSON into one reused buffer. For the sender thread only.
 */
final class Encoder extends JsonWriter {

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

	/** Replaces half a surrogate pair, for which a strict parser refuses the message. */
	@Override
	protected String prepare(String text) {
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

	@Override
	protected void writeFloatingPoint(JsonGenerator generator, Number number) {
		if (!Double.isFinite(number.doubleValue())) {
			throw new UnsendableException("JSON cannot hold the number " + number);
		}
		if (number instanceof Float) {
			generator.writeNumber(number.floatValue());
		}
		else {
			generator.writeNumber(number.doubleValue());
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
