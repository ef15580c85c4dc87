package dev.loopmonitor.loop.internal.stack;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * What is kept of one stack.
 *
 * @param sites the frames that could take the blame, the most telling first
 * @param classLoading whether a class was being loaded, linked or initialised
 * @param stack the folded stack
 */
public record Trace(List<Site> sites, boolean classLoading, List<String> stack) {

	/** Returns this stack's frame in the same method as a site, if it has one. */
	public @Nullable Site find(Site site) {
		for (Site own : this.sites) {
			if (own.isSameMethod(site)) {
				return own;
			}
		}
		return null;
	}

}
