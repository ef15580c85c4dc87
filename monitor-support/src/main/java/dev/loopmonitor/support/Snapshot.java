package dev.loopmonitor.support;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;

import org.jspecify.annotations.Nullable;

/**
 * Copies the arguments of one call, so that another thread can encode them later. It
 * never throws, and its work is bounded by a budget in bytes. Use one instance for one
 * call, on one thread.
 * <p>
 * A copy holds only null, strings, booleans, the JDK's immutable numbers, lists, and maps
 * with distinct string keys in their first order. Arrays and collections become lists, an
 * {@code Optional} its content, and anything else its {@code toString()}. A value that
 * cannot be copied becomes a marker such as {@code "[cyclic]"}, and {@link #problem()}
 * tells of it. Non-finite numbers are kept.
 */
public final class Snapshot {

	/** How many maps and lists may lie inside one another. */
	public static final int MAX_DEPTH = 64;

	/** What each value and key is charged, beside one byte for each character. */
	public static final int VALUE_BYTES = 16;

	private final long maxBytes;

	private long bytes;

	private @Nullable Problem problem;

	private @Nullable Object outermost;

	/** The containers being copied, below the outermost. Flat data never needs it. */
	private Object @Nullable [] path;

	public Snapshot(long maxBytes) {
		this.maxBytes = maxBytes;
	}

	/** Loads the classes that copying needs, so that an event loop does not have to. */
	public static void warmUp() {
		new Snapshot(200).copy(Map.of("a", List.of(1, new int[1], Optional.empty(), "b".repeat(200))));
	}

	/** Copies any value. */
	public @Nullable Object copy(@Nullable Object value) {
		return copy(value, 0);
	}

	/** Copies a map. Null, or a map that cannot be read, gives an empty one. */
	@SuppressWarnings("unchecked")
	public Map<String, @Nullable Object> copyMap(@Nullable Map<?, ?> map) {
		return (copy(map, 0) instanceof Map<?, ?> copy) ? (Map<String, @Nullable Object>) copy : Map.of();
	}

	/** Estimates the memory that all copies so far hold. */
	public long bytes() {
		return this.bytes;
	}

	/** Returns the first thing that went wrong, or null if the copies are faithful. */
	public @Nullable Problem problem() {
		return this.problem;
	}

	private @Nullable Object copy(@Nullable Object value, int depth) {
		this.bytes += VALUE_BYTES;
		if (value instanceof String text) {
			return charge(text, text.length());
		}
		if (value == null || value instanceof Long || value instanceof Integer || value instanceof Double
				|| value instanceof Boolean || value instanceof Float || value instanceof Short
				|| value instanceof Byte) {
			return value;
		}
		try {
			return copyOther(value, depth);
		}
		catch (Throwable ex) {
			return mark(Problem.UNREADABLE);
		}
	}

	private @Nullable Object copyOther(Object value, int depth) {
		if (value instanceof Map<?, ?> || value instanceof Collection<?> || value.getClass().isArray()) {
			return copyContainer(value, depth);
		}
		if (value instanceof Number number) {
			return copyNumber(number);
		}
		if (value instanceof Optional<?> optional) {
			return copy(optional.orElse(null), depth);
		}
		String text = value.toString();
		return (text != null) ? charge(text, text.length()) : null;
	}

	private Object copyNumber(Number number) {
		if (number instanceof BigInteger integer) {
			return charge(integer, integer.bitLength() / 3);
		}
		if (number instanceof BigDecimal decimal) {
			return charge(decimal, decimal.unscaledValue().bitLength() / 3);
		}
		if (number instanceof AtomicLong || number instanceof AtomicInteger || number instanceof LongAdder
				|| number instanceof LongAccumulator) {
			return number.longValue();
		}
		return number.doubleValue();
	}

	private Object copyContainer(Object container, int depth) {
		if (depth >= MAX_DEPTH) {
			return mark(Problem.TOO_DEEP);
		}
		if (!enter(container, depth)) {
			return mark(Problem.CYCLIC);
		}
		if (container instanceof Map<?, ?> map) {
			return copyEntries(map, depth + 1);
		}
		List<@Nullable Object> list = new ArrayList<>();
		if (container instanceof Collection<?> collection) {
			for (Object element : collection) {
				if (!addElement(list, element, depth + 1)) {
					break;
				}
			}
		}
		else {
			int length = Array.getLength(container);
			int index = 0;
			while (index < length && addElement(list, Array.get(container, index), depth + 1)) {
				index++;
			}
		}
		return list;
	}

	private boolean enter(Object container, int depth) {
		if (depth == 0) {
			this.outermost = container;
			return true;
		}
		if (this.path == null) {
			this.path = new Object[4];
		}
		else if (depth == this.path.length) {
			this.path = Arrays.copyOf(this.path, MAX_DEPTH);
		}
		for (int i = 1; i < depth; i++) {
			if (this.path[i] == container) {
				return false;
			}
		}
		this.path[depth] = container;
		return container != this.outermost;
	}

	private boolean addElement(List<@Nullable Object> list, @Nullable Object element, int depth) {
		boolean room = this.bytes < this.maxBytes;
		list.add(room ? copy(element, depth) : mark(Problem.TOO_LARGE));
		return room;
	}

	private Map<String, @Nullable Object> copyEntries(Map<?, ?> map, int depth) {
		ArrayMap copy = new ArrayMap(Math.min(map.size(), 64));
		boolean distinct = !(map instanceof IdentityHashMap<?, ?>);
		for (Map.Entry<?, ?> entry : map.entrySet()) {
			if (this.bytes >= this.maxBytes) {
				copy.append("...", mark(Problem.TOO_LARGE));
				distinct = false;
				break;
			}
			Object key = entry.getKey();
			Object copiedKey = copy(key, depth);
			distinct &= copiedKey == key && key instanceof String;
			copy.append(String.valueOf(copiedKey), copy(entry.getValue(), depth));
		}
		return distinct ? copy : copy.withDistinctKeys();
	}

	private Object charge(Object value, int size) {
		if (size > this.maxBytes - this.bytes) {
			return mark(Problem.TOO_LARGE);
		}
		this.bytes += size;
		return value;
	}

	private String mark(Problem found) {
		if (this.problem == null) {
			this.problem = found;
		}
		return found.marker;
	}

	/** Why a value could not be copied. */
	public enum Problem {

		/** A map or list contains itself. */
		CYCLIC("[cyclic]"),

		/** Maps and lists are nested deeper than {@link Snapshot#MAX_DEPTH}. */
		TOO_DEEP("[too deep]"),

		/** The budget in bytes is used up. */
		TOO_LARGE("[too large]"),

		/** A {@code toString()} or an iterator threw. */
		UNREADABLE("[unreadable]");

		private final String marker;

		Problem(String marker) {
			this.marker = marker;
		}

	}

}
