package dev.loopmonitor.loop.stall;

import java.util.List;

/**
 * The thread that held the lock for which a loop waited. Immutable.
 *
 * @param name the thread's name
 * @param stack its folded stack, innermost first; empty if it could not be sampled
 * @param deadlock whether it, in turn, waits for a lock that will never be released
 */
public record LockOwner(String name, List<String> stack, boolean deadlock) {

	public LockOwner {
		stack = List.copyOf(stack);
	}

}
