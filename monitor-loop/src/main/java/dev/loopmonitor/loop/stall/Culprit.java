package dev.loopmonitor.loop.stall;

import java.time.Duration;
import java.time.Instant;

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
 */
public record Culprit(String id, String frame, Cause cause, long count, Duration total, Duration max, Instant firstSeen,
		Instant lastSeen, boolean muted, Stall worst) {

}
