package dev.loopmonitor.loop.internal.stack;

import dev.loopmonitor.loop.stall.Cause;

/**
 * One stack of a stalled loop.
 *
 * @param trace the stack
 * @param kind what the loop was doing when it was taken
 * @param spanStart when the span that it shows began
 * @param weight how much of the stall it stands for
 */
public record Sample(Trace trace, Cause kind, long spanStart, long weight) {
}
