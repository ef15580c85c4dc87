package dev.loopmonitor.termite;

import java.util.Map;

import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * Knows the usual data of a call, {@code Map.of} with plain values, which nobody can
 * change and so needs no copy.
 */
final class ImmutableMaps {

	private static final Class<?> SINGLE = Map.of(1, 1).getClass();

	private static final Class<?> SEVERAL = Map.of(1, 1, 2, 2).getClass();

	private ImmutableMaps() {
	}

	static boolean isImmutable(@Nullable Object data) {
		return data != null && (data.getClass() == SEVERAL || data.getClass() == SINGLE);
	}

	/** Estimates the data's memory, or returns the largest long if it must be copied. */
	static long weigh(@Nullable Object data) {
		if (data == null || !isImmutable(data) || ((Map<?, ?>) data).size() > 64) {
			return Long.MAX_VALUE;
		}
		long bytes = Snapshot.VALUE_BYTES;
		for (Map.Entry<?, ?> entry : ((Map<?, ?>) data).entrySet()) {
			Object value = entry.getValue();
			if (!(entry.getKey() instanceof String key) || !(value instanceof String || value instanceof Integer
					|| value instanceof Long || value instanceof Boolean || value instanceof Double)) {
				return Long.MAX_VALUE;
			}
			bytes += 2L * Snapshot.VALUE_BYTES + key.length() + ((value instanceof String text) ? text.length() : 0);
		}
		return bytes;
	}

}
