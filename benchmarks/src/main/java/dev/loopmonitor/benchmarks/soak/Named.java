package dev.loopmonitor.benchmarks.soak;

import java.util.Map;

import dev.loopmonitor.benchmarks.service.planted.Case;
import dev.loopmonitor.loop.stall.Stall;

/**
 * How often the monitor has named each planted method.
 *
 * @param counts the stalls whose frame is in the guilty method of a case
 */
record Named(Map<Case, Long> counts) {

	void count(Stall stall) {
		String frame = stall.frame();
		for (Case planted : Traffic.STALLS) {
			if (frame != null && planted.isGuilty(frame)) {
				this.counts.merge(planted, 1L, Long::sum);
			}
		}
	}

	long times(Case planted) {
		return this.counts.getOrDefault(planted, 0L);
	}

}
