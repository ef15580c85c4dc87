package dev.loopmonitor.hastur;

import java.time.Clock;
import java.util.concurrent.atomic.AtomicReference;

import dev.loopmonitor.support.AsyncQueue;
import dev.loopmonitor.support.DatagramSender;
import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * What a client and all its scopes share: the identity, the clock and the queue to the
 * sender. Any thread may post, and none waits.
 */
final class MessageDispatcher {

	/** Stands for a timestamp that was not given. */
	static final long NOW = Long.MIN_VALUE;

	final AtomicReference<Identity> identity;

	final AsyncQueue<Message> queue;

	final Sender sender;

	/** Null for the system's clock, which {@link UniqueTimestamps} reads more cheaply. */
	private final @Nullable Clock clock;

	MessageDispatcher(Identity identity, @Nullable Clock clock, DatagramSender socket, @Nullable HasturDelivery hook,
			int maxMessages, long maxBytes) {
		this.identity = new AtomicReference<>(identity);
		this.clock = clock;
		this.sender = new Sender(socket, hook, this::overflowed, this::nowMicros);
		this.queue = new AsyncQueue<>("hastur-sender", maxMessages, maxBytes, this.sender);
		warmUp(identity);
		this.queue.start();
	}

	/** Loads the classes that a call needs, so that an event loop does not read them. */
	private static void warmUp(Identity identity) {
		Snapshot.warmUp();
		long micros = Timestamps.micros(1_700_000_000.5);
		new Message(Kind.MARK, "", 0, Body.of(""), true, micros + UniqueTimestamps.ticks(), Labels.NONE, identity)
			.bytes();
	}

	void post(Kind kind, @Nullable String name, long number, Body body, long micros, Labels labels) {
		if (name == null) {
			name = "";
		}
		else if (name.length() > DatagramSender.MAX_BYTES) {
			name = Body.cut(name, 200);
			body = Body.failed(Snapshot.Problem.TOO_LARGE);
		}
		boolean absolute = micros != NOW || this.clock != null;
		long time = (micros != NOW) ? micros : absolute ? nowMicros() : UniqueTimestamps.ticks();
		this.queue.offer(new Message(kind, name, number, body, absolute, time, labels, identity()));
	}

	@SuppressWarnings("NullAway")
	Identity identity() {
		return this.identity.get();
	}

	Clock clock() {
		return (this.clock != null) ? this.clock : Clock.systemUTC();
	}

	long nowMicros() {
		return Timestamps.micros(clock().instant());
	}

	long overflowed() {
		return this.queue.dropped();
	}

}
