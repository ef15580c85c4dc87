package dev.loopmonitor.loop.reader;

import java.util.List;

import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * A live view of one group of loops. Any thread but an event loop's may call it.
 *
 * @since 0.2.0
 */
public interface GroupReader {

	String name();

	GroupKind kind();

	/** Returns the length up to which computing is no stall, or 0 for event loops. */
	long computingThresholdNanos();

	/** Tells whether every span is timed. Otherwise the loops are probed. */
	boolean isTimed();

	/** Returns the loops, with those that have ended and whose totals are kept. */
	List<? extends LoopReader> loops();

	long stallCount(Cause cause);

	long stallNanos(Cause cause);

	/** Returns the requests that waited for a stall, counted once for each stall. */
	long delayedRequests();

	GroupSnapshot.@Nullable Skew skew();

}
