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
 * @param computingThresholdNanos the same for computing on a scheduler, or 0 on an event
 * loop
 * @param times its whole length, by activity
 * @param samples the stacks that were taken during it
 * @param pooled other recent stacks of the loop's group
 * @param unsampledNanos the computing for which no stack could be had
 * @param heldLock where another loop waited for a lock that this one held
 */
public record StallEvidence(StallKind kind, long thresholdNanos, long computingThresholdNanos, ActivityTimes times,
		List<Sample> samples, List<Sample> pooled, long unsampledNanos, @Nullable Site heldLock) {

	boolean isOnScheduler() {
		return this.computingThresholdNanos > 0;
	}

	/** Returns the same evidence, with a threshold that its length has passed. */
	public StallEvidence asIfOverThreshold() {
		return new StallEvidence(this.kind, Math.min(this.thresholdNanos, this.times.total() * 9 / 10),
				this.computingThresholdNanos, this.times, this.samples, this.pooled, this.unsampledNanos,
				this.heldLock);
	}

	/** Returns the same evidence, held to the computing threshold alone. */
	StallEvidence atComputingThreshold() {
		return new StallEvidence(this.kind, Math.max(this.thresholdNanos, this.computingThresholdNanos), 0, this.times,
				this.samples, this.pooled, this.unsampledNanos, this.heldLock);
	}

}
