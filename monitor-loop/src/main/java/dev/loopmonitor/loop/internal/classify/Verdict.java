package dev.loopmonitor.loop.internal.classify;

import dev.loopmonitor.loop.internal.stack.Blame;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.TimeBreakdown;
import org.jspecify.annotations.Nullable;

/**
 * Why a loop stalled, and where.
 *
 * @param cause why
 * @param breakdown the times that led to the cause
 * @param blame the frame on which the stacks agree
 * @param lock the lock at which loops take turns, if the stall is charged to that
 */
public record Verdict(Cause cause, TimeBreakdown breakdown, @Nullable Blame blame, @Nullable Site lock) {

}
