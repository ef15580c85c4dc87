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
import tools.jackson.core.SerializableString;
import tools.jackson.core.io.SerializedString;
import tools.jackson.core.json.JsonFactory;

/**
 * Writes a message as JSON into one reused buffer. For the sender thread only.
 */
final class Encoder extends JsonWriter {

	private static final SerializableString TYPE = new SerializedString("type");

	private static final SerializableString NAME = new SerializedString("name");

	private static final SerializableString VALUE = new SerializedString("value");

	private static final SerializableString TIMESTAMP = new SerializedString("timestamp");

	private static final SerializableString LABELS = new SerializedString("labels");

	private static final SerializableString PID = new SerializedString("pid");

	private static final SerializableString TID = new SerializedString("tid");

	private static final SerializableString APP = new SerializedString("app");

	private static final SerializableString PACKET = new SerializedString(Message.PACKET);

	private final JsonFactory factory = JsonFactory.builder().rootValueSeparator((String) null).build();

	private final ByteBuffer buffer = ByteBuffer.allocateDirect(DatagramSender.MAX_BYTES);

	private final Output output = new Output();

	/** Making a generator costs as much as writing a message. Null while it is in use. */
	private @Nullable JsonGenerator kept;

	private boolean overflowed;

	/**
	 * Returns the datagram, which is valid until the next call.
	 * @throws UnsendableException if it is too large, or JSON cannot hold a value
	 */
	ByteBuffer encode(Map<String, @Nullable Object> fields) {
		JsonGenerator json = begin();
		write(json, fields);
		return end(json);
	}

	/**
	 * Gives the same bytes as {@link #encode(Map)} would, without building the maps.
	 * @param message one that {@link Message#isPlainNumber is a plain number}
	 */
	ByteBuffer encodeNumber(Message message, long micros, long packet) {
		JsonGenerator json = begin();
		json.writeStartObject().writeName(TYPE).writeString(message.kind().type);
		json.writeName(NAME).writeString(prepare(message.fullName()));
		write(json.writeName(VALUE), message.value(0));
		json.writeName(TIMESTAMP).writeNumber(micros).writeName(LABELS).writeStartObject();
		Map<String, @Nullable Object> defaults = message.identity.defaults();
		if (!defaults.isEmpty()) {
			defaults.forEach((key, value) -> writeField(json, key, value));
		}
		json.writeName(PID).writeNumber(Message.PID).writeName(TID).writeNumber(message.threadId);
		json.writeName(APP).writeString(prepare(message.identity.app()));
		message.labels.forEachSingle((key, value) -> writeField(json, key, value));
		json.writeEndObject().writeName(PACKET).writeNumber(packet).writeEndObject();
		return end(json);
	}

	private void writeField(JsonGenerator json, String key, @Nullable Object value) {
		write(json.writeName(prepare(key)), value);
	}

	/** A generator that a failure leaves in the middle of an object is not put back. */
	private JsonGenerator begin() {
		JsonGenerator json = (this.kept != null) ? this.kept
				: this.factory.createGenerator(ObjectWriteContext.empty(), this.output);
		this.kept = null;
		this.buffer.clear();
		this.overflowed = false;
		return json;
	}

	private ByteBuffer end(JsonGenerator json) {
		json.flush();
		this.kept = json;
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
