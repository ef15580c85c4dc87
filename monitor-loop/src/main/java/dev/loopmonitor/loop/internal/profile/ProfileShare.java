package dev.loopmonitor.loop.internal.profile;

import java.util.List;

import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.source.GroupKind;

/**
 * One sample's share of the measured time.
 *
 * @param culprit the hot spot
 * @param site its line in this sample
 * @param stack the folded stack, innermost first
 * @param nanos the time
 * @param inStall whether the sample's span was a stall
 * @param kind the kind of its group
 */
record ProfileShare(CulpritKey culprit, Site site, List<String> stack, long nanos, boolean inStall, GroupKind kind) {

	ProfileShare withoutStack() {
		return new ProfileShare(this.culprit, this.site, List.of(), this.nanos, this.inStall, this.kind);
	}

}
