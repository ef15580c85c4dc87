package dev.loopmonitor.loop.internal.registry;

import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import org.jspecify.annotations.Nullable;

/** Notices when one loop carries most of a group's work. The watchdog updates it. */
final class SkewDetector {

	/** A loop that is less busy than this delays nothing, however idle the rest are. */
	private static final double MIN_BUSY = 0.1;

	/** In a group of two, a little over half of the work is not yet skew. */
	private static final double MIN_TIMES_THE_OTHERS = 3;

	private static final long STUCK_NANOS = TimeUnit.SECONDS.toNanos(1);

	private @Nullable LoopSlot leader;

	private long leadsSince;

	private volatile GroupSnapshot.@Nullable Skew current;

	/** Returns the skew if it has just become sustained. */
	GroupSnapshot.@Nullable Skew update(List<LoopSlot> all, long now, InstantSource clock, long afterNanos) {
		// A loop that is stuck in one span takes no part in the work. Its stall tells of
		// it.
		List<LoopSlot> loops = all.stream().filter((loop) -> loop.currentSpanNanos() <= STUCK_NANOS).toList();
		LoopSlot busiest = null;
		double most = 0;
		double others = 0;
		for (LoopSlot loop : loops) {
			double ratio = loop.busyRatio();
			others += Math.min(ratio, most);
			if (ratio > most) {
				most = ratio;
				busiest = loop;
			}
		}
		boolean skewed = loops.size() > 1 && most >= MIN_BUSY && most > others
				&& most >= MIN_TIMES_THE_OTHERS * others / (loops.size() - 1);
		if (!skewed || busiest == null || busiest != this.leader) {
			this.leader = skewed ? busiest : null;
			this.leadsSince = now;
			this.current = null;
			return null;
		}
		if (now - this.leadsSince < afterNanos) {
			return null;
		}
		GroupSnapshot.Skew before = this.current;
		Instant since = (before != null) ? before.since() : clock.instant().minusNanos(now - this.leadsSince);
		GroupSnapshot.Skew skew = new GroupSnapshot.Skew(busiest.name(), most / (most + others), since);
		this.current = skew;
		return (before == null) ? skew : null;
	}

	GroupSnapshot.@Nullable Skew current() {
		return this.current;
	}

}
