package dev.loopmonitor.termite;

import java.time.Clock;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

import dev.loopmonitor.support.Snapshot;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import org.jspecify.annotations.Nullable;

/**
 * Turns a call's arguments into an event that another thread may write. It runs on the
 * caller's thread, and takes no lock.
 */
final class EventFactory {

	static final int MAX_DATA_BYTES = 1 << 20;

	private static final int MAX_QUOTED = 200;

	/** Calls that gave no event. */
	final AtomicLong refused = new AtomicLong();

	/** Calls whose arguments could not be used as they were. */
	final AtomicLong errors = new AtomicLong();

	private final Clock clock;

	private final Diagnostics diagnostics;

	EventFactory(Clock clock, Diagnostics diagnostics) {
		this.clock = clock;
		this.diagnostics = diagnostics;
	}

	void refuse() {
		this.refused.incrementAndGet();
		this.errors.incrementAndGet();
	}

	/** Tells whether the data is of a usable kind, and complains if it is not. */
	boolean accepts(Origin origin, @Nullable Object message, @Nullable Object data) {
		if (data == null || ImmutableMaps.isImmutable(data) || data instanceof Map
				|| (data instanceof CharSequence && origin.fields().isEmpty())) {
			return true;
		}
		refuse();
		String quoted = (message instanceof String text) ? text.substring(0, Math.min(text.length(), MAX_QUOTED))
				: "...";
		this.diagnostics.warnOnStderr("Termite dropped \"" + quoted.replace('\n', ' ') + "\": "
				+ ((data instanceof CharSequence) ? "data given as text cannot be merged with default fields"
						: "its data is a " + data.getClass().getName())
				+ ". Pass a Map.");
		return false;
	}

	Event of(Origin origin, Severity severity, @Nullable Object message, @Nullable Object data,
			@Nullable Throwable thrown, @Nullable Map<String, String> mdc, long routes) {
		long micros = Event.micros(this.clock.instant());
		Object said = (message instanceof String) ? message : resolve(message);
		boolean traceOnly = thrown == null && said instanceof Throwable;
		Throwable trace = traceOnly ? (Throwable) said : thrown;
		String text = traceOnly ? null : textOf(said);
		long bytes = Event.weigh(text, trace) + Event.weigh(mdc);
		Object copy = Map.of();
		long frozen = ImmutableMaps.weigh(data);
		if (data != null && frozen <= MAX_DATA_BYTES) {
			copy = data;
			bytes += frozen;
		}
		else if (data instanceof Map<?, ?> map) {
			Snapshot snapshot = new Snapshot(MAX_DATA_BYTES);
			copy = snapshot.copyMap(map);
			bytes += snapshot.bytes();
			if (snapshot.problem() != null) {
				this.errors.incrementAndGet();
			}
		}
		else if (data != null) {
			String json = data.toString();
			bytes += json.length();
			copy = json;
		}
		Thread thread = Thread.currentThread();
		return new Event(origin, severity, micros, thread.getId(), thread.getName(), text, trace, copy, mdc, routes,
				bytes);
	}

	private @Nullable Object resolve(@Nullable Object message) {
		try {
			return (message instanceof Supplier<?> supplier) ? supplier.get() : message;
		}
		catch (Throwable ex) {
			return unreadable(ex);
		}
	}

	private String textOf(@Nullable Object message) {
		try {
			return (message != null) ? String.valueOf(message.toString()) : "";
		}
		catch (Throwable ex) {
			return unreadable(ex);
		}
	}

	private String unreadable(Throwable failure) {
		this.errors.incrementAndGet();
		return "[unreadable message: " + failure.getClass().getName() + "]";
	}

}
