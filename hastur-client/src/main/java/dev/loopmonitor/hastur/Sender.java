package dev.loopmonitor.hastur;

import java.io.IOException;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;

import dev.loopmonitor.support.AsyncQueue;
import dev.loopmonitor.support.ControlCharacters;
import dev.loopmonitor.support.DatagramSender;
import dev.loopmonitor.support.Throttle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The work of the sender thread: assembles, encodes and sends each message, and does all
 * the warning that callers must not. Other threads may read the counts and the failure.
 */
final class Sender implements AsyncQueue.Sink<Message> {

	private static final Logger logger = LoggerFactory.getLogger(Hastur.class);

	private final UniqueTimestamps stamps = new UniqueTimestamps();

	private final Throttle overflowWarnings = new Throttle();

	private final Throttle messageWarnings = new Throttle();

	private final Throttle networkWarnings = new Throttle();

	private final LongAdder unsent = new LongAdder();

	private final DatagramSender socket;

	private final @Nullable HasturDelivery hook;

	private final LongSupplier overflowed;

	private final LongSupplier nowMicros;

	/** Made on first use, so that an idle client holds no buffer. */
	private @Nullable Encoder encoder;

	private long attempts;

	private long overflowsReported;

	private volatile @Nullable String lastFailure;

	Sender(DatagramSender socket, @Nullable HasturDelivery hook, LongSupplier overflowed, LongSupplier nowMicros) {
		this.socket = socket;
		this.hook = hook;
		this.overflowed = overflowed;
		this.nowMicros = nowMicros;
	}

	@Override
	public void accept(Message message) {
		long micros = message.absolute ? message.time : this.stamps.micros(message.time);
		try {
			this.attempts++;
			if (this.hook == null && message.isPlainNumber()) {
				this.socket.send(encoder().encodeNumber(message, micros, this.attempts));
				return;
			}
			Map<String, @Nullable Object> fields = message.fields(micros);
			if (message.kind() == Kind.WARNING) {
				System.err.println(ControlCharacters.mask(String.valueOf(fields.get("subject"))));
			}
			transmit(fields);
		}
		catch (Throwable ex) {
			String reason = (ex instanceof UnsendableException || ex instanceof UnknownHostException)
					? String.valueOf(ex.getMessage()) : ex.toString();
			this.lastFailure = "Could not send " + message.describe() + ": " + reason;
			this.unsent.increment();
			if (!(ex instanceof UnknownHostException)) {
				sendLogInstead(message, reason);
			}
			if (((ex instanceof IOException) ? this.networkWarnings : this.messageWarnings).allows()) {
				logger.warn("{}. Unsent Hastur messages so far: {}", ControlCharacters.mask(this.lastFailure),
						unsent());
			}
		}
	}

	private void sendLogInstead(Message message, String reason) {
		try {
			this.attempts++;
			// A stamp for the present would drag along those of all calls still queued.
			long micros = message.absolute ? this.nowMicros.getAsLong() : this.stamps.micros(message.time);
			transmit(message.failureLog(reason, micros));
		}
		catch (Throwable ex) {
			// The message is already counted, and a log about this log would fail too.
		}
	}

	private Encoder encoder() {
		if (this.encoder == null) {
			this.encoder = new Encoder();
		}
		return this.encoder;
	}

	private void transmit(Map<String, @Nullable Object> fields) throws Exception {
		if (this.hook != null) {
			// A test should see the failures that production would.
			encoder().encode(fields);
			this.hook.deliver(fields);
		}
		else {
			fields.put(Message.PACKET, this.attempts);
			this.socket.send(encoder().encode(fields));
		}
	}

	@Override
	public void endOfBatch() {
		if (this.overflowed.getAsLong() > this.overflowsReported && this.overflowWarnings.allows()) {
			reportOverflow();
		}
	}

	@Override
	public void suspended() {
		this.socket.close();
	}

	@Override
	public void closed() {
		this.socket.close();
		if (this.overflowed.getAsLong() > this.overflowsReported) {
			reportOverflow();
		}
	}

	private void reportOverflow() {
		long total = this.overflowed.getAsLong();
		logger.warn("Dropped {} Hastur messages that found no room in the queue ({} in all). Send fewer, or enlarge it",
				total - this.overflowsReported, total);
		this.overflowsReported = total;
	}

	long unsent() {
		return this.unsent.sum();
	}

	@Nullable String lastFailure() {
		return this.lastFailure;
	}

}
