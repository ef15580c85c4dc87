package dev.loopmonitor.loop.report;

/** Ends a listener, a timer task or the watching of a group. */
@FunctionalInterface
public interface Subscription extends AutoCloseable {

	/**
	 * Ends the subscription. It may be called more than once, and from a listener, but
	 * not on an event loop. A call of the listener that is under way may still finish.
	 */
	@Override
	void close();

}
