package dev.loopmonitor.loop.internal.dispatch;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BiConsumer;

/** Counts the monitor's own drops and failures. Any thread may call it. */
public final class SelfHealth {

	private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);

	private final AtomicLongArray drops = new AtomicLongArray(Drop.values().length);

	private final AtomicLongArray faults = new AtomicLongArray(Fault.values().length);

	private final AtomicLongArray warnedAt = new AtomicLongArray(Fault.values().length);

	private final BiConsumer<String, Throwable> warn;

	/** Takes a way to warn that does not block. */
	public SelfHealth(BiConsumer<String, Throwable> warn) {
		this.warn = warn;
		// Each of these takes heap when it is first called, and a failure may leave none.
		this.warnedAt.set(0, this.warnedAt.get(0) + this.faults.getAndAdd(0, 0));
	}

	public void dropped(Drop what, long count) {
		this.drops.addAndGet(slot(what), count);
	}

	/** Counts a failure, and warns of each kind once a minute at most. Never throws. */
	public void failed(Fault where, Throwable failure) {
		int slot = slot(where);
		long now = System.nanoTime();
		boolean first = this.faults.getAndAdd(slot, 1) == 0;
		if (where != Fault.LOG && (first || now - this.warnedAt.get(slot) > QUIET_NANOS)) {
			this.warnedAt.set(slot, now);
			try {
				this.warn.accept(where.message(), failure);
			}
			catch (Throwable ex) {
				this.faults.getAndAdd(slot(Fault.LOG), 1);
			}
		}
	}

	public long count(Drop what) {
		return this.drops.get(slot(what));
	}

	public long count(Fault where) {
		return this.faults.get(slot(where));
	}

	public Map<String, Long> drops() {
		return byLabel(Drop.values(), this.drops);
	}

	public Map<String, Long> faults() {
		return byLabel(Fault.values(), this.faults);
	}

	private static Map<String, Long> byLabel(Enum<?>[] kinds, AtomicLongArray counts) {
		Map<String, Long> byLabel = new LinkedHashMap<>();
		for (Enum<?> kind : kinds) {
			byLabel.put(label(kind), counts.get(slot(kind)));
		}
		return Collections.unmodifiableMap(byLabel);
	}

	/** Returns a kind's name in tags and JSON. */
	private static String label(Enum<?> kind) {
		return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

	@SuppressWarnings("EnumOrdinal")
	private static int slot(Enum<?> kind) {
		return kind.ordinal();
	}

}
