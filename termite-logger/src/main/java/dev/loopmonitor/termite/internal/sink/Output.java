package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;

/**
 * A place that takes events. Once open it is called by one thread, and may block.
 */
public interface Output {

	/**
	 * Prepares for writing, on the thread that builds the logger.
	 * @param losses where to tell of events that {@link #write} took and later lost
	 * @throws IOException if the settings can never work
	 */
	default void open(Losses losses) throws IOException {
	}

	/**
	 * Writes or buffers an event.
	 * @throws IOException if the place is out of order, and the event is lost
	 * @throws IllegalArgumentException if the place is in order, but cannot take this
	 * event
	 */
	void write(Event event, LineFormat format) throws IOException;

	default void flush() {
	}

	default void close() {
	}

	/** An output that keeps a file or a socket open. */
	interface Releasable extends Output {

		/** Closes every descriptor. The next write opens what it needs again. */
		void release();

	}

	/** Hears of failures that no call of {@link Output#write} could throw. */
	@FunctionalInterface
	interface Losses {

		void lost(int events, Throwable cause);

	}

}
