package dev.loopmonitor.hastur;

import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

import dev.loopmonitor.support.AsyncQueue;
import dev.loopmonitor.support.DatagramSender;
import dev.loopmonitor.support.HostAddress;
import dev.loopmonitor.support.Program;
import dev.loopmonitor.support.SharedApplication;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link Hastur} client. For one thread. Each method refuses a bad value at
 * once, with an {@link IllegalArgumentException} that gives the remedy.
 * <p>
 * The app name is the first that is not blank of: {@link #appName}, the variable
 * {@code HASTUR_APP_NAME}, {@link #ecologyApplication}, the application of
 * {@code Ecology.sharedIfRead()}, {@link #fallbackAppName} and the program's name.
 */
public final class HasturBuilder {

	private static final Pattern HOST = Pattern
		.compile("[\\p{L}\\p{N}._-]{1,253}|\\[?[\\p{XDigit}.]*:[\\p{XDigit}.]*:[\\p{XDigit}:.]*(%[\\w.-]+)?]?");

	private static final long MIN_QUEUE_BYTES = 1024;

	private String host = "127.0.0.1";

	private int port = 8125;

	private Identity identity = new Identity("", "", Map.of());

	private @Nullable String ecologyApplication;

	private @Nullable String fallbackAppName;

	private Function<String, @Nullable String> environment = System::getenv;

	private @Nullable Clock clock;

	private @Nullable HasturDelivery delivery;

	private int queueMessages = 16_384;

	private long queueBytes = 8L << 20;

	private Duration flushTimeout = Duration.ofSeconds(2);

	/** Tests replace this. */
	HostAddress.Resolver resolver = InetAddress::getByName;

	HasturBuilder() {
	}

	/** Sets the agent's host, by default 127.0.0.1. The sender thread resolves it. */
	public HasturBuilder host(String host) {
		if (host.length() > 255 || !HOST.matcher(host).matches()) {
			throw new IllegalArgumentException(
					"The host must be a name or an address such as 127.0.0.1, with no scheme or port");
		}
		this.host = host;
		return this;
	}

	/** Sets the agent's UDP port, by default 8125. */
	public HasturBuilder port(int port) {
		if (port < 1 || port > 65_535) {
			throw new IllegalArgumentException("The port must be from 1 to 65535, not " + port);
		}
		this.port = port;
		return this;
	}

	/** Sets the app name, which beats every other source of it. */
	public HasturBuilder appName(@Nullable String name) {
		this.identity = this.identity.withApp((name != null) ? name : "");
		return this;
	}

	/** Gives the application that an Ecology file declares, if it declares one. */
	public HasturBuilder ecologyApplication(@Nullable String name) {
		this.ecologyApplication = name;
		return this;
	}

	/** Gives a name that beats only the program's, such as a framework's own. */
	public HasturBuilder fallbackAppName(@Nullable String name) {
		this.fallbackAppName = name;
		return this;
	}

	/** Replaces the process's environment as the source of {@code HASTUR_APP_NAME}. */
	public HasturBuilder environment(Function<String, @Nullable String> variables) {
		this.environment = variables;
		return this;
	}

	/** Sets what goes before every name, with no separator. */
	public HasturBuilder prefix(@Nullable String prefix) {
		this.identity = this.identity.withPrefix(prefix);
		return this;
	}

	/** Adds labels to every message. */
	public HasturBuilder defaultLabels(Map<String, ?> labels) {
		this.identity = this.identity.plusDefaults(labels);
		return this;
	}

	/**
	 * Sets the clock that stamps messages and drives the scheduler. Its readings are sent
	 * exactly, whereas the system clock's are kept a microsecond apart.
	 */
	public HasturBuilder clock(Clock clock) {
		this.clock = clock;
		return this;
	}

	/** Replaces UDP with a hook. Null keeps UDP. */
	public HasturBuilder deliverWith(@Nullable HasturDelivery delivery) {
		this.delivery = delivery;
		return this;
	}

	/** Bounds the queue in messages, by default at 16,384. */
	public HasturBuilder queueMessages(int messages) {
		if (messages < 1 || messages > AsyncQueue.MAX_ITEMS) {
			throw new IllegalArgumentException(
					"The queue must hold from 1 to " + AsyncQueue.MAX_ITEMS + " messages, not " + messages);
		}
		this.queueMessages = messages;
		return this;
	}

	/** Bounds the queue in estimated bytes of memory, by default at 8 MiB. */
	public HasturBuilder queueBytes(long bytes) {
		if (bytes < MIN_QUEUE_BYTES || bytes > AsyncQueue.MAX_BYTES) {
			throw new IllegalArgumentException("The queue must hold from " + MIN_QUEUE_BYTES + " to "
					+ AsyncQueue.MAX_BYTES + " bytes, not " + bytes);
		}
		this.queueBytes = bytes;
		return this;
	}

	/**
	 * Limits the wait of {@code flush()}, {@code close()} and exit, by default to 2 s.
	 */
	public HasturBuilder flushTimeout(Duration limit) {
		if (limit.isNegative() || limit.isZero() || limit.compareTo(Duration.ofHours(1)) > 0) {
			throw new IllegalArgumentException("The flush timeout must be above zero and at most an hour");
		}
		this.flushTimeout = limit;
		return this;
	}

	/**
	 * Builds a client and starts its thread, which sleeps until the first message opens
	 * the socket. Not for event loops.
	 */
	public Hastur build() {
		DatagramSender socket = new DatagramSender(
				new HostAddress(this.host, this.port, this.resolver, System::nanoTime));
		return new Hastur(new MessageDispatcher(this.identity.withApp(findAppName()), this.clock, socket, this.delivery,
				this.queueMessages, this.queueBytes), this.flushTimeout);
	}

	private String findAppName() {
		@Nullable String[] candidates = { this.identity.app(), this.environment.apply("HASTUR_APP_NAME"), this.ecologyApplication,
				SharedApplication.name(), this.fallbackAppName };
		for (String candidate : candidates) {
			if (candidate != null && !candidate.isBlank()) {
				return candidate;
			}
		}
		return Program.running().name();
	}

}
