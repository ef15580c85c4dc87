package dev.loopmonitor.loop.internal.stack;

import java.util.List;
import java.util.function.Predicate;

import dev.loopmonitor.loop.internal.stack.Site.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The frame on which the samples of a stall agree.
 *
 * @param site the frame, with the line, operation and route that most samples give it
 * @param trace a stack that shows it
 * @param samples the samples that had a say, each with the weight of its say
 */
public record Blame(Site site, Trace trace, List<Sample> samples) {

	/** One step of a stream is blamed by itself only with this many samples in it. */
	private static final int SAMPLES_FOR_A_STEP = 4;

	/** It must also have this share of the weight. */
	private static final double SHARE_FOR_A_STEP = 0.75;

	/**
	 * Returns the most telling frame that is in more than half of the weight.
	 * @param unsampled further weight, for which no stack speaks
	 */
	public static @Nullable Blame ofSpan(List<Sample> samples, long unsampled) {
		long needed = (weight(samples) + unsampled) / 2 + 1;
		Blame blame = find(samples, needed, true);
		return (blame != null) ? blame.orItsStream(samples, needed) : null;
	}

	/**
	 * Returns the most telling frame in which most samples land, by a margin that chance
	 * seldom gives. Each weighs one. A loop that is merely overloaded has no such frame.
	 */
	public static @Nullable Blame ofManyTasks(List<Sample> weighted) {
		List<Sample> samples = weighted.stream()
			.map((sample) -> new Sample(sample.trace(), sample.activity(), sample.spanStart(), 1))
			.toList();
		long all = samples.size();
		Blame sure = find(samples, Math.max(4, (all + 1) / 2 + 2), false);
		// Once it is one task's doing, a plain majority says where in that task.
		return (sure != null && sure.site.application()) ? find(samples, all / 2 + 1, false) : sure;
	}

	public static long weight(List<Sample> samples) {
		long weight = 0;
		for (Sample sample : samples) {
			weight += sample.weight();
		}
		return weight;
	}

	private static @Nullable Blame find(List<Sample> samples, long needed, boolean deep) {
		Blame best = null;
		for (Sample sample : samples) {
			Site site = firstAgreed(sample.trace().sites(), samples, needed, deep);
			// A site that comes first in a stack with the best so far is the more
			// telling.
			if (site != null && (best == null
					|| (site.isSameMethod(best.site) ? lineWeight(samples, site) > lineWeight(samples, best.site)
							: sample.trace().find(best.site) != null))) {
				best = new Blame(site, sample.trace(), samples);
			}
		}
		return (best != null) ? best.withAgreedRoute(samples, needed) : null;
	}

	private static @Nullable Site firstAgreed(List<Site> sites, List<Sample> samples, long needed, boolean deep) {
		// A framework's outer frames lie under every task, and tell nothing of a flood.
		for (int i = 0; i < sites.size() && (deep || i == 0 || sites.get(i).application()); i++) {
			Site site = sites.get(i);
			List<Sample> voters = (deep || site.application()) ? samples
					: samples.stream().filter((sample) -> landsIn(sample, site)).toList();
			if (site.scope().allows(deep)
					&& weightOf(voters, site, (found) -> deep || found.scope() == Scope.ANY_STALL) >= needed) {
				return site;
			}
		}
		return null;
	}

	private static boolean landsIn(Sample sample, Site site) {
		List<Site> sites = sample.trace().sites();
		return !sites.isEmpty() && sites.get(0).isSameMethod(site);
	}

	private static long lineWeight(List<Sample> samples, Site site) {
		return weightOf(samples, site, (found) -> found.element().getLineNumber() == site.element().getLineNumber());
	}

	private static long weightOf(List<Sample> samples, Site site, Predicate<Site> agrees) {
		long weight = 0;
		for (Sample sample : samples) {
			Site found = sample.trace().find(site);
			if (found != null && agrees.test(found)) {
				weight += sample.weight();
			}
		}
		return weight;
	}

	/**
	 * A stream takes turns at emitting, encoding and writing. Which of them a few samples
	 * land in is chance, and would split one fault among several culprits.
	 */
	private Blame orItsStream(List<Sample> samples, long needed) {
		Site stream = this.trace.find(DispatcherSites.STREAM);
		if (stream == null || !DispatcherSites.isStepOfStream(this.site)
				|| weightOf(samples, stream, (found) -> true) < needed) {
			return this;
		}
		List<Sample> inStep = samples.stream().filter((sample) -> sample.trace().find(this.site) != null).toList();
		boolean clear = inStep.size() >= SAMPLES_FOR_A_STEP && weight(inStep) >= SHARE_FOR_A_STEP * weight(samples);
		return clear ? this : new Blame(stream, this.trace, samples);
	}

	private Blame withAgreedRoute(List<Sample> samples, long needed) {
		String route = this.site.route();
		if (route == null || weightOf(samples, this.site, (found) -> route.equals(found.route())) >= needed) {
			return this;
		}
		return new Blame(this.site.withRoute(null), this.trace, samples);
	}

}
