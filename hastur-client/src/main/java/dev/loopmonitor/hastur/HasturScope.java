package dev.loopmonitor.hastur;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * The calls that send a message, together with the labels and the timestamp that they
 * send. {@link Hastur} is the scope that has neither, and {@code with} and {@code at}
 * derive others:
 *
 * <pre>{@code
 * hastur.counter("orders");
 * hastur.with("status", 200).at(started).gauge("upstream.seconds", 0.12);
 * }</pre>
 *
 * A scope is immutable, so it can be kept and shared. Every method may be called on any
 * thread, an event loop included: it copies its arguments and returns without waiting.
 * Values may be null, text, numbers, booleans, maps, collections and arrays, and anything
 * else is sent as its {@code toString()}. A null name is the empty name. A message that
 * cannot be encoded or sent throws nothing, and a {@code log} goes in its place.
 */
public class HasturScope {

	private static final int EVENT_CODE_POINTS = 3072;

	private static final int LOG_CODE_POINTS = 7168;

	final MessageDispatcher dispatcher;

	private final Labels labels;

	private final long micros;

	HasturScope(MessageDispatcher dispatcher, Labels labels, long micros) {
		this.dispatcher = dispatcher;
		this.labels = labels;
		this.micros = micros;
	}

	/** Returns a scope with one more label, which beats any earlier one of its name. */
	public HasturScope with(String label, @Nullable Object value) {
		return new HasturScope(this.dispatcher, this.labels.and(label, value), this.micros);
	}

	/** Returns a scope with more labels, which beat any earlier ones of their names. */
	public HasturScope with(@Nullable Map<String, ?> labels) {
		return new HasturScope(this.dispatcher, this.labels.and(labels), this.micros);
	}

	/**
	 * Returns a scope whose messages carry this time. Null means the time of each call.
	 */
	public HasturScope at(@Nullable Instant time) {
		return new HasturScope(this.dispatcher, this.labels,
				(time != null) ? Timestamps.micros(time) : MessageDispatcher.NOW);
	}

	/**
	 * Returns a scope whose messages carry this time since the epoch, in seconds,
	 * milliseconds, microseconds or nanoseconds. Null means the time of each call.
	 * @throws IllegalArgumentException if it is not between 1971 and 2100 in any unit
	 */
	public HasturScope at(@Nullable Number time) {
		return new HasturScope(this.dispatcher, this.labels,
				(time != null) ? Timestamps.micros(time) : MessageDispatcher.NOW);
	}

	/** Says that something happened. */
	public void mark(@Nullable String name) {
		mark(name, null);
	}

	/** Says that something happened, or took a state such as {@code "green"}. */
	public void mark(@Nullable String name, @Nullable Object value) {
		post(Kind.MARK, name, Body.of(value));
	}

	/** Adds 1 to a counter. */
	public void counter(@Nullable String name) {
		counter(name, 1L);
	}

	/** Adds to a counter. The value is an increment, never a running total. */
	public void counter(@Nullable String name, long increment) {
		this.dispatcher.post(Kind.COUNTER, name, increment, Body.LONG, this.micros, this.labels);
	}

	/** Adds a fraction to a counter. */
	public void counter(@Nullable String name, double increment) {
		post(Kind.COUNTER, name, increment, this.micros);
	}

	/** Adds a boxed or big number to a counter. Any other value is sent as it is. */
	public void counter(@Nullable String name, @Nullable Object increment) {
		post(Kind.COUNTER, name, Body.of(increment));
	}

	/** Sets a gauge to a whole number. */
	public void gauge(@Nullable String name, long value) {
		this.dispatcher.post(Kind.GAUGE, name, value, Body.LONG, this.micros, this.labels);
	}

	/** Sets a gauge. */
	public void gauge(@Nullable String name, double value) {
		post(Kind.GAUGE, name, value, this.micros);
	}

	/** Sets a gauge to a boxed or big number. Any other value is sent as it is. */
	public void gauge(@Nullable String name, @Nullable Object value) {
		post(Kind.GAUGE, name, Body.of(value));
	}

	/** Sends an empty list of readings. */
	public void compound(@Nullable String name) {
		compound(name, List.of());
	}

	/** Sends a list or map of readings as one message. */
	public void compound(@Nullable String name, @Nullable Object value) {
		post(Kind.COMPOUND, name, Body.of(value));
	}

	/** Sends an event that has only a name. */
	public void event(@Nullable String name) {
		event(name, "", "");
	}

	/** Sends an event with no body. */
	public void event(@Nullable String name, @Nullable String subject) {
		event(name, subject, "");
	}

	/**
	 * Sends an event. Subject and body keep 3072 code points each.
	 * @param attn who should know; collections and arrays among them are flattened
	 */
	public void event(@Nullable String name, @Nullable String subject, @Nullable String body,
			@Nullable Object @Nullable ... attn) {
		post(Kind.EVENT, name, Body.of(Body.cut(subject, EVENT_CODE_POINTS), Body.cut(body, EVENT_CODE_POINTS), attn));
	}

	/** Sends a line of log, which keeps 7168 code points. */
	public void log(@Nullable String subject) {
		log(subject, Map.of());
	}

	/** Sends a line of log, which keeps 7168 code points, with data that is not cut. */
	public void log(@Nullable String subject, @Nullable Map<String, ?> data) {
		post(Kind.LOG, null, Body.of(Body.cut(subject, LOG_CODE_POINTS), data));
	}

	/** Sends a heartbeat named {@code application.heartbeat}. */
	public void heartbeat() {
		heartbeat("application.heartbeat");
	}

	/** Says that something is still alive. */
	public void heartbeat(@Nullable String name) {
		heartbeat(name, null);
	}

	/** Sends a heartbeat with a value. */
	public void heartbeat(@Nullable String name, @Nullable Object value) {
		heartbeat(name, value, null);
	}

	/**
	 * Sends a heartbeat that promises the next one.
	 * @param timeout how long that may take, as a {@link Duration} or a number of seconds
	 */
	public void heartbeat(@Nullable String name, @Nullable Object value, @Nullable Object timeout) {
		post(Kind.HEARTBEAT, name, Body.of(value, (timeout instanceof Duration time) ? seconds(time) : timeout));
	}

	/** Registers this process under the app name. {@link Hastur#start} does so too. */
	public void registerProcess() {
		registerProcess(this.dispatcher.identity().app());
	}

	/** Registers this process under a name. */
	public void registerProcess(@Nullable String name) {
		registerProcess(name, Map.of());
	}

	/**
	 * Registers this process. The data overlays its name, language and client version.
	 */
	public void registerProcess(@Nullable String name, @Nullable Map<String, ?> data) {
		Snapshot snapshot = new Snapshot(Body.BUDGET);
		Map<String, @Nullable Object> merged = new LinkedHashMap<>();
		merged.put("name", name);
		merged.put("language", "java");
		merged.put("version", Hastur.VERSION);
		merged.putAll(snapshot.copyMap(data));
		Snapshot.Problem problem = snapshot.problem();
		post(Kind.PROCESS, null, (problem != null) ? Body.failed(problem) : Body.of(merged));
	}

	/** Sends a tag about this process. */
	public void infoProcess(@Nullable String tag) {
		infoProcess(tag, Map.of());
	}

	/** Sends facts about this process that seldom change. */
	public void infoProcess(@Nullable String tag, @Nullable Map<String, ?> data) {
		post(Kind.PROCESS_INFO, null, Body.of(tag, data));
	}

	/** Sends a tag about this host. */
	public void infoAgent(@Nullable String tag) {
		infoAgent(tag, Map.of());
	}

	/** Sends facts about this host that seldom change. */
	public void infoAgent(@Nullable String tag, @Nullable Map<String, ?> data) {
		post(Kind.AGENT_INFO, null, Body.of(tag, data));
	}

	/**
	 * Asks the agent to run a program regularly.
	 * @deprecated current agents have no plugins, and refuse this message
	 */
	@Deprecated
	public void registerPlugin(String name, String path, List<?> arguments, PluginInterval interval) {
		post(Kind.PLUGIN, null, Body.of(name, path, arguments, interval.name().toLowerCase(Locale.ROOT)));
	}

	/**
	 * Runs the work and returns its result. Its duration goes out as a gauge in seconds,
	 * stamped at its start, unless it throws. Work that only builds a {@code Mono} or
	 * {@code Flux} is over at once: time those with {@link #reactive()}.
	 */
	public <T extends @Nullable Object, X extends Throwable> T time(@Nullable String name, Work<T, X> work) throws X {
		Stopwatch stopwatch = stopwatch(name);
		T result = work.call();
		stopwatch.stop();
		return result;
	}

	/** Times work that has no result, as {@link #time(String, Work)} does. */
	public <X extends Throwable> void time(@Nullable String name, Action<X> action) throws X {
		Stopwatch stopwatch = stopwatch(name);
		action.run();
		stopwatch.stop();
	}

	/**
	 * Returns the {@code time} calls for {@code Mono} and {@code Flux}. They have a class
	 * of their own so that this one loads without Reactor.
	 */
	public ReactiveTiming reactive() {
		return new ReactiveTiming(this);
	}

	Stopwatch stopwatch(@Nullable String name) {
		return new Stopwatch(this, name,
				(this.micros != MessageDispatcher.NOW) ? this.micros : this.dispatcher.nowMicros());
	}

	void post(Kind kind, @Nullable String name, Body body) {
		this.dispatcher.post(kind, name, 0, body, this.micros, this.labels);
	}

	void post(Kind kind, @Nullable String name, double value, long micros) {
		this.dispatcher.post(kind, name, Double.doubleToRawLongBits(value), Body.DOUBLE, micros, this.labels);
	}

	private static Number seconds(Duration duration) {
		if (duration.toNanosPart() == 0) {
			return duration.toSeconds();
		}
		return duration.toSeconds() + duration.toNanosPart() / 1e9;
	}

	/**
	 * Work with a result.
	 *
	 * @param <T> its result
	 * @param <X> what it may throw
	 */
	@FunctionalInterface
	public interface Work<T extends @Nullable Object, X extends Throwable> {

		T call() throws X;

	}

	/**
	 * Work without a result.
	 *
	 * @param <X> what it may throw
	 */
	@FunctionalInterface
	public interface Action<X extends Throwable> {

		void run() throws X;

	}

}
