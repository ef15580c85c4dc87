package dev.loopmonitor.loop.internal.profile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjLongConsumer;

import dev.loopmonitor.loop.internal.jvm.Activity;

/**
 * One group's blocked time, or its computing, and the samples among which that is shared
 * out. Scaling to the measured time makes up for a watchdog that runs more readily in the
 * one than in the other. Confined to the watchdog.
 */
final class Stratum {

	/** Time that finds no sample for this long stays unattributed. */
	private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

	/**
	 * If fewer than this share of blocked stacks are found, the rest may be another call.
	 */
	private static final double LEAST_FOUND = 0.6;

	private final List<ProfileSample> samples = new ArrayList<>();

	private final boolean blocked;

	private long measured;

	/** The most time that the looks so far can support. */
	private double supported;

	private long waited;

	private double looksPerSecond;

	private long lookedAt;

	Stratum(boolean blocked) {
		this.blocked = blocked;
	}

	/**
	 * Notes a look that found a loop in this state, and returns the chance with which to
	 * take its stack in order to keep to a rate.
	 */
	double look(long now, double supportedNanos, double stacksPerSecond) {
		this.supported += supportedNanos;
		this.looksPerSecond = this.looksPerSecond * Math.exp(-Math.abs(now - this.lookedAt) / 1e9) + 1;
		this.lookedAt = now;
		return Math.min(1, stacksPerSecond / this.looksPerSecond);
	}

	void add(ProfileSample sample) {
		this.samples.add(sample);
	}

	/** Ends an interval, and gives each sample that has a stack its share of the time. */
	void share(long measuredNanos, long elapsedNanos, ObjLongConsumer<ProfileSample> shares) {
		this.measured += measuredNanos;
		this.waited += elapsedNanos;
		if (this.blocked) {
			makeUpWithinRoutes();
		}
		double all = weight(this.samples);
		double found = weight(found(this.samples));
		if ((this.blocked ? found : all) == 0 && this.waited < PATIENCE_NANOS) {
			return;
		}
		// Some stacks of any short call are lost, so the others make up for a few. Lost
		// computing is more often innocent, so its time stays unattributed.
		double scale = Math.min((double) this.measured, this.supported)
				/ (this.blocked ? Math.max(found, LEAST_FOUND * all) : all);
		for (ProfileSample sample : this.samples) {
			if (sample.trace != null) {
				shares.accept(sample, Math.round(scale * sample.weight));
			}
		}
		this.samples.clear();
		this.measured = 0;
		this.supported = 0;
		this.waited = 0;
	}

	/**
	 * Most stacks of a call of under a millisecond come too late. Their weight goes to
	 * those that did show the same kind of blocking in the same route.
	 */
	private void makeUpWithinRoutes() {
		Map<Call, List<ProfileSample>> calls = new HashMap<>();
		for (ProfileSample sample : this.samples) {
			String route = sample.route();
			if (route != null) {
				calls.computeIfAbsent(new Call(route, sample.activity), (call) -> new ArrayList<>()).add(sample);
			}
		}
		for (List<ProfileSample> alike : calls.values()) {
			double all = weight(alike);
			double found = weight(found(alike));
			if (found > 0) {
				alike.forEach((sample) -> sample.weight *= (sample.trace != null) ? all / found : 0);
			}
		}
	}

	private static List<ProfileSample> found(List<ProfileSample> samples) {
		return samples.stream().filter((sample) -> sample.trace != null).toList();
	}

	private static double weight(List<ProfileSample> samples) {
		return samples.stream().mapToDouble((sample) -> sample.weight).sum();
	}

	private record Call(String route, Activity activity) {
	}

}
