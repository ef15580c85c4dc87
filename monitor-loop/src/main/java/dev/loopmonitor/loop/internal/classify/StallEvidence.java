package dev.loopmonitor.loop.internal.classify;

import java.util.List;

import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Site;
import org.jspecify.annotations.Nullable;

/**
 * All that a verdict rests on.
 *
 * @param kind what the stall consists of
 * @param thresholdNanos the length above which a span is a stall
 * @param times its whole length, by activity
 * @param samples the stacks that were taken during it
 * @param pooled other recent stacks of the loop's group
 * @param unsampledNanos the computing for which no stack could be had
 * @param heldLock where another loop waited for a lock that this one held
 */
public record StallEvidence(StallKind kind, long thresholdNanos, ActivityTimes times, List<Sample> samples,
		List<Sample> pooled, long unsampledNanos, @Nullable Site heldLock) {

}
