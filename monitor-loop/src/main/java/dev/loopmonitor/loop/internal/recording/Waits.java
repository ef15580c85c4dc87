package dev.loopmonitor.loop.internal.recording;

import org.jspecify.annotations.Nullable;

/**
 * The stalls for which one request, or a connection that has none yet, has waited.
 * <p>
 * The loops that take up the request write it, without a lock. If two do so at the same
 * moment, a wait can be lost or overstated.
 */
public final class Waits {

	private static final int MAX_KEPT = 16;

	/** The loop that last took it up, and the start of the span in which it did. */
	@Nullable RecentStalls lastLoop;

	long lastSpanStart;

	private @Nullable Wait latest;

	public Waits() {
	}

	/**
	 * Creates the waits of a connection's next request, which cannot have waited from
	 * before the last one was served.
	 */
	public Waits(@Nullable RecentStalls lastLoop, long lastSpanStart) {
		this.lastLoop = lastLoop;
		this.lastSpanStart = lastSpanStart;
	}

	public @Nullable RecentStalls lastLoop() {
		return this.lastLoop;
	}

	public long lastSpanStart() {
		return this.lastSpanStart;
	}

	void add(StallMark stall, long nanos) {
		Wait last = this.latest;
		if (last == null || last.count < MAX_KEPT) {
			this.latest = new Wait(stall, nanos, last, (last != null) ? last.count + 1 : 1);
		}
		else {
			// The sum stays whole, under the longer stall.
			this.latest = new Wait((stall.length() > last.stall.length()) ? stall : last.stall, last.nanos + nanos,
					last.earlier, last.count);
		}
	}

	public @Nullable Wait latest() {
		return this.latest;
	}

	/**
	 * One wait.
	 *
	 * @param stall what it waited for
	 * @param nanos how long at most
	 * @param earlier the wait before
	 * @param count how many there are, with the earlier ones
	 */
	public record Wait(StallMark stall, long nanos, @Nullable Wait earlier, int count) {
	}

}
