package dev.loopmonitor.loop.source;

import org.jspecify.annotations.Nullable;

/**
 * What a web framework knows of one request. It must give no URL, header or body. Loop
 * threads and the watchdog call it, so no method may block or throw.
 *
 * @since 0.2.0
 */
public interface RequestDescription {

	/**
	 * Returns a route such as {@code GET /stock/{id}}, or null while no handler has been
	 * chosen. Only the watchdog asks, also after the request has ended.
	 */
	@Nullable String route();

	/** Returns the request's span, or null if it is not traced. */
	@Nullable TraceIds trace();

	/** Lets go of the request itself, and keeps only what the other methods need. */
	void ended();

}
