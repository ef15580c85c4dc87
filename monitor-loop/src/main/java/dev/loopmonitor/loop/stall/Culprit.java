package dev.loopmonitor.loop.stall;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * One method that stalls loops for one cause. Immutable. Stalls that are still open count
 * with their present age.
 *
 * @param id made from the class, the method and the cause, so it is the same on every
 * instance and when lines shift
 * @param frame the line to blame, as of the worst stall
 * @param cause why it stalls
 * @param count how many stalls
 * @param total the loop time lost
 * @param max the length of the worst stall
 * @param firstSeen when the first stall began
 * @param lastSeen when the latest stall ended, or now if it is open
 * @param muted whether it is kept out of the log
 * @param worst the longest of the stalls that have this cause, with its stack
 * @param routes the time in its named stalls by route, largest first, for up to 8 routes
 * @param estimatedCount the part of the count that is an estimate: its share of the
 * stalls for which no stack could be spared
 * @param estimatedTime the part of the total that those stand for
 * @param delayedRequests how many requests waited for its named stalls, or null if
 * requests are not followed
 */
public record Culprit(String id, String frame, Cause cause, long count, Duration total, Duration max, Instant firstSeen,
		Instant lastSeen, boolean muted, Stall worst, List<RouteTime> routes, long estimatedCount,
		Duration estimatedTime, @Nullable Long delayedRequests) {

	/**
	 * Creates a culprit.
	 * @since 0.2.0
	 */
	public Culprit {
		routes = List.copyOf(routes);
	}

	/** Creates a culprit without routes or estimates. */
	public Culprit(String id, String frame, Cause cause, long count, Duration total, Duration max, Instant firstSeen,
			Instant lastSeen, boolean muted, Stall worst) {
		this(id, frame, cause, count, total, max, firstSeen, lastSeen, muted, worst, List.of(), 0, Duration.ZERO, null);
	}

}
