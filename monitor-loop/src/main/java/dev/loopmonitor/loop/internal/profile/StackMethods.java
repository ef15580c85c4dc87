package dev.loopmonitor.loop.internal.profile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Bounds the distinct methods in all whole stacks of the window, since their names are
 * most of its memory. Guarded by the history.
 */
final class StackMethods {

	static final int MAX_METHODS = 4096;

	private final Map<String, Integer> uses = new HashMap<>();

	/** Returns false, and keeps none of them, if there is no room for the new ones. */
	boolean keep(List<String> methods) {
		methods.forEach((method) -> this.uses.merge(method, 1, Integer::sum));
		if (this.uses.size() <= MAX_METHODS) {
			return true;
		}
		release(methods);
		return false;
	}

	void release(List<String> methods) {
		methods.forEach((method) -> this.uses.computeIfPresent(method, (key, count) -> (count > 1) ? count - 1 : null));
	}

}
