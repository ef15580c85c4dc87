package dev.loopmonitor.hastur;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * What the client adds to every message. It is immutable, so a message holds the one that
 * was current at its call.
 *
 * @param app the {@code app} label
 * @param prefix goes before every name
 * @param defaults the weakest labels
 */
record Identity(String app, String prefix, Map<String, @Nullable Object> defaults) {

	/** Leaves most of a datagram to the message itself. */
	private static final int MAX_DEFAULTS_BYTES = 16_384;

	private static final int MAX_NAME_LENGTH = 1024;

	Identity withApp(String app) {
		return new Identity(checked("app name", app), this.prefix, this.defaults);
	}

	Identity withPrefix(@Nullable String prefix) {
		return new Identity(this.app, (prefix != null) ? checked("prefix", prefix) : "", this.defaults);
	}

	/** Refuses labels that would spoil every later message. */
	Identity plusDefaults(Map<String, ?> labels) {
		Map<String, @Nullable Object> merged = new LinkedHashMap<>(this.defaults);
		merged.putAll(labels);
		Snapshot snapshot = new Snapshot(MAX_DEFAULTS_BYTES);
		Map<String, @Nullable Object> copy = snapshot.copyMap(merged);
		Snapshot.Problem problem = snapshot.problem();
		if (problem == Snapshot.Problem.TOO_LARGE) {
			throw new IllegalArgumentException(
					"The default labels exceed " + MAX_DEFAULTS_BYTES + " bytes in all. Use fewer or shorter ones");
		}
		if (problem != null) {
			throw new IllegalArgumentException(
					"A default label cannot be sent: " + UnsendableException.explain(problem));
		}
		if (!isFinite(copy)) {
			throw new IllegalArgumentException("A default label cannot be sent: JSON has no NaN or infinity");
		}
		return new Identity(this.app, this.prefix, Collections.unmodifiableMap(new LinkedHashMap<>(copy)));
	}

	Identity minusDefaults(Collection<String> names) {
		Map<String, @Nullable Object> rest = new LinkedHashMap<>(this.defaults);
		names.forEach(rest::remove);
		return new Identity(this.app, this.prefix, Collections.unmodifiableMap(rest));
	}

	Identity withoutDefaults() {
		return new Identity(this.app, this.prefix, Map.of());
	}

	private static String checked(String what, String text) {
		if (text.length() > MAX_NAME_LENGTH) {
			throw new IllegalArgumentException(
					"The " + what + " has " + text.length() + " characters. Keep it to " + MAX_NAME_LENGTH);
		}
		return text;
	}

	private static boolean isFinite(@Nullable Object value) {
		if (value instanceof Map<?, ?> map) {
			return isFinite(map.values());
		}
		if (value instanceof Collection<?> values) {
			return values.stream().allMatch(Identity::isFinite);
		}
		return !(value instanceof Double || value instanceof Float) || Double.isFinite(((Number) value).doubleValue());
	}

}
