package dev.loopmonitor.loop.internal.stack;

import dev.loopmonitor.loop.internal.jvm.Activity;

/**
 * One stack of a stalled loop.
 *
 * @param trace the stack
 * @param activity what the loop was doing when it was taken
 * @param spanStart when the span that it shows began
 * @param weight how much of the stall it stands for
 */
public record Sample(Trace trace, Activity activity, long spanStart, long weight) {
}
