package dev.loopmonitor.termite;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

import dev.loopmonitor.termite.internal.line.Severity;
import org.jspecify.annotations.Nullable;

/**
 * A logger's level, which a block can swap for its own thread.
 */
final class Threshold {

	@SuppressWarnings("ThreadLocalUsage") // Each logger has its own level.
	private final ThreadLocal<@Nullable Level> swapped = new ThreadLocal<>();

	/** Spares calls the thread-local while no block is running. */
	private final AtomicInteger blocks = new AtomicInteger();

	private volatile int level;

	Threshold(int level) {
		this.level = level;
	}

	boolean admits(Severity severity) {
		return severity.number() >= current();
	}

	int current() {
		Level own = (this.blocks.get() != 0) ? this.swapped.get() : null;
		return (own != null) ? own.number() : this.level;
	}

	void set(Level newLevel) {
		this.level = newLevel.number();
	}

	<T extends @Nullable Object> T during(Level temporary, Supplier<T> block) {
		Level outer = this.swapped.get();
		this.swapped.set(temporary);
		this.blocks.incrementAndGet();
		try {
			return block.get();
		}
		finally {
			this.blocks.decrementAndGet();
			this.swapped.set(outer);
		}
	}

}
