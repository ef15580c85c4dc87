package dev.loopmonitor.loop.stall;

import org.jspecify.annotations.Nullable;

/** Maps a handler method to the route that it serves. */
@FunctionalInterface
public interface RouteResolver {

	/**
	 * Returns a route such as {@code GET /stock/{id}}, or null if the method is no
	 * handler. The watchdog's thread calls it, so it must be quick and must not block.
	 * @param className the class of a frame on a stalled loop's stack
	 * @param methodName its method; for a lambda, the method that declares it
	 */
	@Nullable String routeOf(String className, String methodName);

}
