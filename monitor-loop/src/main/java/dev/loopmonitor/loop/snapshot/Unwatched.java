package dev.loopmonitor.loop.snapshot;

import java.util.List;

/**
 * Threads that must not block, which the monitor does not watch. Immutable.
 *
 * @param name what their threads' names have in common
 * @param threads the names of the first 16 threads
 * @param count how many threads there are now
 * @param reason why they are not watched
 * @param advice what to do about it
 */
public record Unwatched(String name, List<String> threads, int count, String reason, String advice) {

	public Unwatched {
		threads = List.copyOf(threads);
	}

}
