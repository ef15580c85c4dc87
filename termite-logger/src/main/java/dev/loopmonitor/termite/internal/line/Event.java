package dev.loopmonitor.termite.internal.line;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.Map;

import dev.loopmonitor.support.AsyncQueue;
import org.jspecify.annotations.Nullable;

/**
 * One call, as its thread captured it. Cleaning and encoding are left to the threads that
 * write it, which share it and never change it.
 *
 * @param micros since the epoch
 * @param threadId or {@link #UNKNOWN_THREAD}
 * @param message as given; null if {@code thrown} is all there is to say
 * @param data a private copy of the call's map, or its text
 * @param routes one bit for each sink that takes the event
 */
public record Event(Origin origin, Severity severity, long micros, long threadId, String threadName,
		@Nullable String message, @Nullable Throwable thrown, Object data, @Nullable Map<String, String> mdc,
		long routes, long bytes) implements AsyncQueue.Item {

	public static final long UNKNOWN_THREAD = -1;

	private static final int EVENT_BYTES = 96;

	private static final int TRACE_BYTES = 4096;

	private static final int CAUSES_WEIGHED = 8;

	/** The JVM makes its main thread among the first, at an id that varies by release. */
	private static final int LAST_MAIN_ID = 3;

	/** Creates an event that the current thread logs. */
	public static Event of(Origin origin, Severity severity, Instant time, String message,
			Map<String, @Nullable Object> data, long routes) {
		Thread thread = Thread.currentThread();
		return new Event(origin, severity, micros(time), thread.getId(), thread.getName(), message, null, data, null,
				routes, weigh(message, null));
	}

	public static long micros(Instant time) {
		return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
	}

	/** Estimates the memory that an event holds, apart from its data and MDC. */
	public static long weigh(@Nullable String message, @Nullable Throwable thrown) {
		long bytes = EVENT_BYTES + length(message);
		try {
			Throwable cause = thrown;
			for (int i = 0; cause != null && i < CAUSES_WEIGHED; i++, cause = cause.getCause()) {
				bytes += TRACE_BYTES + length(cause.getMessage());
			}
		}
		catch (RuntimeException ex) {
			return bytes + TRACE_BYTES;
		}
		return bytes;
	}

	public static long weigh(@Nullable Map<String, String> mdc) {
		long bytes = 0;
		if (mdc != null) {
			for (Map.Entry<String, String> entry : mdc.entrySet()) {
				bytes += 32 + length(entry.getKey()) + length(entry.getValue());
			}
		}
		return bytes;
	}

	private static long length(@Nullable String text) {
		return (text != null) ? text.length() : 0;
	}

	/** Returns this event as another logger sees it. */
	public Event passedTo(Origin next, long nextRoutes, @Nullable Map<String, String> nextMdc) {
		return new Event(this.origin.passedTo(next), this.severity, this.micros, this.threadId, this.threadName,
				this.message, this.thrown, this.data, nextMdc, nextRoutes,
				this.bytes - weigh(this.mdc) + weigh(nextMdc));
	}

	public Instant time() {
		return Instant.ofEpochSecond(Math.floorDiv(this.micros, 1_000_000),
				Math.floorMod(this.micros, 1_000_000) * 1000L);
	}

	/** Returns the thread as Termite's lines name it. */
	String thread() {
		if (this.threadId == UNKNOWN_THREAD) {
			return this.threadName;
		}
		return (this.threadId <= LAST_MAIN_ID && this.threadName.equals("main")) ? "main"
				: Long.toString(this.threadId);
	}

	/** Returns the cleaned message without a stack trace. */
	public String headline() {
		return Text.clean((this.message != null) ? this.message : String.valueOf(this.thrown));
	}

	/** Returns the cleaned message, followed by any stack trace. */
	String text() {
		if (this.thrown == null) {
			return headline();
		}
		return Text.clean(((this.message != null) ? Text.trim(this.message) + "\n" : "") + traceOf(this.thrown));
	}

	public static String traceOf(Throwable thrown) {
		StringWriter trace = new StringWriter();
		try {
			thrown.printStackTrace(new PrintWriter(trace) {
				@Override
				public void println() {
					write('\n');
				}
			});
		}
		catch (RuntimeException | StackOverflowError ex) {
			trace.append("[unreadable ").append(thrown.getClass().getName()).append(']');
		}
		return trace.toString();
	}

	/** Returns the default fields overlaid by the data, or null if the data is text. */
	@SuppressWarnings("unchecked")
	public @Nullable Map<String, @Nullable Object> fields() {
		return (this.data instanceof Map<?, ?> map)
				? Origin.overlay(this.origin.fields(), (Map<String, @Nullable Object>) map) : null;
	}

	StringBuilder appendJson(StringBuilder text) {
		Map<String, @Nullable Object> fields = fields();
		return (fields != null) ? Json.append(text, fields) : text.append(this.data);
	}

	String json() {
		Map<String, @Nullable Object> fields = fields();
		return (fields != null) ? Json.write(fields) : this.data.toString();
	}

}
