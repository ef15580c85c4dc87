package dev.loopmonitor.termite;

import java.util.Map;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

/**
 * The calls that log. Any thread may make them, an event loop included, and none throws.
 * <p>
 * A message is any object, and is turned to text. A {@link Throwable} gives its stack
 * trace. A {@link Supplier} is called only if the level is enabled, and on the caller's
 * thread. Data is copied before the call returns.
 */
public interface LevelLogger {

	/** Tells whether a call at this level, made now by this thread, would be logged. */
	boolean isEnabled(Level level);

	/**
	 * Logs one event. All other calls are short for this one.
	 * @param level null means {@link Level#UNKNOWN}
	 * @param message an object, a {@link Throwable} or a {@link Supplier} of either
	 * @param data a {@link Map}, or JSON as text, which is passed on unchecked. A
	 * {@link Throwable} here stands for {@code thrown}, if that is null. Any other kind,
	 * or text while there are default fields, loses the event and says so on stderr.
	 * @param thrown its stack trace follows the message
	 */
	void log(@Nullable Level level, @Nullable Object message, @Nullable Object data, @Nullable Throwable thrown);

	/** Logs a message. */
	default void log(@Nullable Level level, @Nullable Object message) {
		log(level, message, null, null);
	}

	/** Logs a message with a {@link Map}, JSON as text, or a {@link Throwable}. */
	default void log(@Nullable Level level, @Nullable Object message, @Nullable Object data) {
		log(level, message, data, null);
	}

	/** Logs a message that is built only if the level is enabled. */
	default void log(@Nullable Level level, @Nullable Supplier<?> message) {
		log(level, message, null, null);
	}

	/**
	 * Logs a message that is built only if the level is enabled, with data or a
	 * {@link Throwable}.
	 */
	default void log(@Nullable Level level, @Nullable Supplier<?> message, @Nullable Object data) {
		log(level, message, data, null);
	}

	default boolean isDebugEnabled() {
		return isEnabled(Level.DEBUG);
	}

	default void debug(@Nullable Object message) {
		log(Level.DEBUG, message, null, null);
	}

	default void debug(@Nullable Object message, @Nullable Map<?, ?> data) {
		log(Level.DEBUG, message, data, null);
	}

	default void debug(@Nullable Object message, @Nullable Throwable thrown) {
		log(Level.DEBUG, message, null, thrown);
	}

	default void debug(@Nullable Object message, @Nullable Map<?, ?> data, @Nullable Throwable thrown) {
		log(Level.DEBUG, message, data, thrown);
	}

	default void debug(@Nullable Supplier<?> message) {
		log(Level.DEBUG, message, null, null);
	}

	default void debug(@Nullable Supplier<?> message, @Nullable Map<?, ?> data) {
		log(Level.DEBUG, message, data, null);
	}

	default boolean isInfoEnabled() {
		return isEnabled(Level.INFO);
	}

	default void info(@Nullable Object message) {
		log(Level.INFO, message, null, null);
	}

	default void info(@Nullable Object message, @Nullable Map<?, ?> data) {
		log(Level.INFO, message, data, null);
	}

	default void info(@Nullable Object message, @Nullable Throwable thrown) {
		log(Level.INFO, message, null, thrown);
	}

	default void info(@Nullable Object message, @Nullable Map<?, ?> data, @Nullable Throwable thrown) {
		log(Level.INFO, message, data, thrown);
	}

	default void info(@Nullable Supplier<?> message) {
		log(Level.INFO, message, null, null);
	}

	default void info(@Nullable Supplier<?> message, @Nullable Map<?, ?> data) {
		log(Level.INFO, message, data, null);
	}

	default boolean isWarnEnabled() {
		return isEnabled(Level.WARN);
	}

	default void warn(@Nullable Object message) {
		log(Level.WARN, message, null, null);
	}

	default void warn(@Nullable Object message, @Nullable Map<?, ?> data) {
		log(Level.WARN, message, data, null);
	}

	default void warn(@Nullable Object message, @Nullable Throwable thrown) {
		log(Level.WARN, message, null, thrown);
	}

	default void warn(@Nullable Object message, @Nullable Map<?, ?> data, @Nullable Throwable thrown) {
		log(Level.WARN, message, data, thrown);
	}

	default void warn(@Nullable Supplier<?> message) {
		log(Level.WARN, message, null, null);
	}

	default void warn(@Nullable Supplier<?> message, @Nullable Map<?, ?> data) {
		log(Level.WARN, message, data, null);
	}

	default boolean isErrorEnabled() {
		return isEnabled(Level.ERROR);
	}

	default void error(@Nullable Object message) {
		log(Level.ERROR, message, null, null);
	}

	default void error(@Nullable Object message, @Nullable Map<?, ?> data) {
		log(Level.ERROR, message, data, null);
	}

	default void error(@Nullable Object message, @Nullable Throwable thrown) {
		log(Level.ERROR, message, null, thrown);
	}

	default void error(@Nullable Object message, @Nullable Map<?, ?> data, @Nullable Throwable thrown) {
		log(Level.ERROR, message, data, thrown);
	}

	default void error(@Nullable Supplier<?> message) {
		log(Level.ERROR, message, null, null);
	}

	default void error(@Nullable Supplier<?> message, @Nullable Map<?, ?> data) {
		log(Level.ERROR, message, data, null);
	}

	default boolean isFatalEnabled() {
		return isEnabled(Level.FATAL);
	}

	default void fatal(@Nullable Object message) {
		log(Level.FATAL, message, null, null);
	}

	default void fatal(@Nullable Object message, @Nullable Map<?, ?> data) {
		log(Level.FATAL, message, data, null);
	}

	default void fatal(@Nullable Object message, @Nullable Throwable thrown) {
		log(Level.FATAL, message, null, thrown);
	}

	default void fatal(@Nullable Object message, @Nullable Map<?, ?> data, @Nullable Throwable thrown) {
		log(Level.FATAL, message, data, thrown);
	}

	default void fatal(@Nullable Supplier<?> message) {
		log(Level.FATAL, message, null, null);
	}

	default void fatal(@Nullable Supplier<?> message, @Nullable Map<?, ?> data) {
		log(Level.FATAL, message, data, null);
	}

	default boolean isUnknownEnabled() {
		return isEnabled(Level.UNKNOWN);
	}

	default void unknown(@Nullable Object message) {
		log(Level.UNKNOWN, message, null, null);
	}

	default void unknown(@Nullable Object message, @Nullable Map<?, ?> data) {
		log(Level.UNKNOWN, message, data, null);
	}

	default void unknown(@Nullable Object message, @Nullable Throwable thrown) {
		log(Level.UNKNOWN, message, null, thrown);
	}

	default void unknown(@Nullable Object message, @Nullable Map<?, ?> data, @Nullable Throwable thrown) {
		log(Level.UNKNOWN, message, data, thrown);
	}

	default void unknown(@Nullable Supplier<?> message) {
		log(Level.UNKNOWN, message, null, null);
	}

	default void unknown(@Nullable Supplier<?> message, @Nullable Map<?, ?> data) {
		log(Level.UNKNOWN, message, data, null);
	}

}
