package dev.loopmonitor.support;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

import org.jspecify.annotations.Nullable;

/**
 * An ordered map in one array, which is cheap for a caller to fill. Others can only read
 * it, best through {@link #forEach}; a look-up takes linear time.
 */
final class ArrayMap extends AbstractMap<String, @Nullable Object> {

	private @Nullable Object[] slots;

	private int used;

	ArrayMap(int expectedSize) {
		this.slots = new Object[2 * Math.max(expectedSize, 0)];
	}

	/** Adds an entry without looking for its key. */
	void append(String key, @Nullable Object value) {
		if (this.used == this.slots.length) {
			this.slots = Arrays.copyOf(this.slots, 2 * this.used + 2);
		}
		this.slots[this.used++] = key;
		this.slots[this.used++] = value;
	}

	/** Returns a read-only copy in which the last of equal keys has won. */
	Map<String, @Nullable Object> withDistinctKeys() {
		Map<String, @Nullable Object> map = new LinkedHashMap<>();
		for (int i = 0; i < this.used; i += 2) {
			map.put(String.valueOf(this.slots[i]), this.slots[i + 1]);
		}
		return Collections.unmodifiableMap(map);
	}

	@Override
	public int size() {
		return this.used / 2;
	}

	@Override
	public boolean containsKey(@Nullable Object key) {
		return indexOf(key) >= 0;
	}

	@Override
	public @Nullable Object get(@Nullable Object key) {
		int index = indexOf(key);
		return (index >= 0) ? this.slots[index + 1] : null;
	}

	private int indexOf(@Nullable Object key) {
		for (int i = 0; key != null && i < this.used; i += 2) {
			if (key.equals(this.slots[i])) {
				return i;
			}
		}
		return -1;
	}

	@Override
	public void forEach(BiConsumer<? super String, ? super @Nullable Object> action) {
		for (int i = 0; i < this.used; i += 2) {
			action.accept(String.valueOf(this.slots[i]), this.slots[i + 1]);
		}
	}

	@Override
	public Set<Map.Entry<String, @Nullable Object>> entrySet() {
		return withDistinctKeys().entrySet();
	}

}
