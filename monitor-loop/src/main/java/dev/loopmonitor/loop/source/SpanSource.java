package dev.loopmonitor.loop.source;

import org.jspecify.annotations.Nullable;

/**
 * A group of loops that time their own spans. Get one from {@code LoopMonitor.source}; do
 * not implement it. Any thread may call it.
 *
 * @since 0.2.0
 */
public interface SpanSource {

	/**
	 * Adds a loop to the group. It takes a short lock, so call it while the loop is being
	 * made.
	 * @param loopName the loop's name in reports, which is usually its thread's
	 * @param transport what the loop serves, such as {@code epoll}, or null if it does no
	 * I/O
	 */
	SpanWriter newWriter(String loopName, @Nullable String transport);

}
