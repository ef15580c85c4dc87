package dev.loopmonitor.hastur;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * A call's own labels, as an immutable chain: adding one copies nothing that is already
 * there, and the sender thread does the merging.
 */
final class Labels {

	static final Labels NONE = new Labels(null, null, null, 0, null);

	/** The labels that every message has. */
	static final List<String> AUTOMATIC = List.of("pid", "tid", "app");

	/** Comparing more with one another would cost more than merging them in a map. */
	private static final int MAX_COMPARED = 8;

	private final @Nullable Labels weaker;

	/** Null if {@link #value} is a map of several labels. */
	private final @Nullable String key;

	private final @Nullable Object value;

	final int bytes;

	final Snapshot.@Nullable Problem problem;

	private Labels(@Nullable Labels weaker, @Nullable String key, @Nullable Object value, int bytes,
			Snapshot.@Nullable Problem problem) {
		this.weaker = weaker;
		this.key = key;
		this.value = value;
		this.bytes = bytes;
		this.problem = problem;
	}

	Labels and(String key, @Nullable Object value) {
		String name = String.valueOf(key);
		if (value instanceof String text) {
			return link(name, text, 2L * Snapshot.VALUE_BYTES + name.length() + text.length(), null);
		}
		Snapshot snapshot = new Snapshot(Body.BUDGET);
		Object copy = snapshot.copy(value);
		return link(name, copy, snapshot.bytes() + Snapshot.VALUE_BYTES + name.length(), snapshot.problem());
	}

	Labels and(@Nullable Map<String, ?> labels) {
		Snapshot snapshot = new Snapshot(Body.BUDGET);
		Object copy = snapshot.copyMap(labels);
		return link(null, copy, snapshot.bytes() + Snapshot.VALUE_BYTES, snapshot.problem());
	}

	private Labels link(@Nullable String key, @Nullable Object value, long bytes, Snapshot.@Nullable Problem found) {
		if (this.problem != null) {
			return this;
		}
		if (found != null || this.bytes + bytes > Body.BUDGET) {
			return new Labels(null, null, null, 0, (found != null) ? found : Snapshot.Problem.TOO_LARGE);
		}
		return new Labels(this, key, value, this.bytes + (int) bytes, null);
	}

	/**
	 * Tells whether these are a few sendable labels, added singly, whose names no other
	 * label of the message has.
	 */
	boolean replaceNothing(Map<String, @Nullable Object> defaults) {
		int count = 0;
		for (Labels link = this; link.weaker != null; link = link.weaker) {
			if (++count > MAX_COMPARED || link.key == null || AUTOMATIC.contains(link.key)
					|| defaults.containsKey(link.key)) {
				return false;
			}
			for (Labels stronger = this; stronger != null && stronger != link; stronger = stronger.weaker) {
				if (link.key.equals(stronger.key)) {
					return false;
				}
			}
		}
		return this.problem == null;
	}

	/** Visits labels that {@link #replaceNothing}, weakest first. */
	void forEachSingle(BiConsumer<String, @Nullable Object> action) {
		if (this.weaker != null && this.key != null) {
			this.weaker.forEachSingle(action);
			action.accept(this.key, this.value);
		}
	}

	/** Puts the labels into a map, weakest first. */
	void putInto(Map<String, @Nullable Object> target) {
		if (this.weaker == null) {
			return;
		}
		Deque<Labels> links = new ArrayDeque<>();
		for (Labels link = this; link.weaker != null; link = link.weaker) {
			links.push(link);
		}
		for (Labels link : links) {
			if (link.key != null) {
				target.put(link.key, link.value);
			}
			else if (link.value instanceof Map<?, ?> several) {
				several.forEach((key, value) -> target.put(String.valueOf(key), value));
			}
		}
	}

}
