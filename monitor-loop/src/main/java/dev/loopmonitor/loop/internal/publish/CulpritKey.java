package dev.loopmonitor.loop.internal.publish;

import dev.loopmonitor.loop.stall.Cause;

/**
 * The culprit that answers for a stall. Its cause differs from the stall's when a loop
 * holds a lock for which other loops wait: all of them are charged to the lock.
 *
 * @param id the culprit's id
 * @param frame its line
 * @param cause its cause
 */
public record CulpritKey(String id, String frame, Cause cause) {
}
