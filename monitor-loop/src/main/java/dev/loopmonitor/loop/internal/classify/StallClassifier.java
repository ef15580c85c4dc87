package dev.loopmonitor.loop.internal.classify;

import java.util.List;
import java.util.function.Predicate;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.stack.Blame;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * Decides the cause and the line of a stall. Every rule of a verdict is here, and it
 * depends on the evidence alone.
 */
public final class StallClassifier {

	/** Code that accounts for this share of a stall is to blame. */
	private static final double NEARLY_ALL = 0.8;

	/** So is code that accounts for the threshold and for this share. */
	private static final double GOOD_PART = 1 / 3.0;

	/** So is code that takes this many thresholds, however starved its loop is. */
	private static final int RUNAWAY_THRESHOLDS = 10;

	/** This many stacks without a class loader outweigh the JVM's count of classes. */
	private static final int STACKS_TO_DOUBT_LOADING = 3;

	/** A stall that waited for a lock for this share is charged to the lock. */
	private static final double LOCK_SHARE = 0.2;

	private StallClassifier() {
	}

	public static Verdict classify(StallEvidence evidence) {
		ActivityTimes times = withClassLoadingFromStacks(evidence);
		if (!isCodeToBlame(evidence, times)) {
			return new Verdict(excuse(times), times.toBreakdown(), null, null);
		}
		Activity activity = times.largest(Activity.COMPUTING, Activity.CLASS_LOADING, Activity.LOCK, Activity.WAITING,
				Activity.IO);
		boolean flood = evidence.kind() == StallKind.FLOOD && activity != Activity.CLASS_LOADING;
		Blame blame = blame(evidence, activity);
		return new Verdict(flood ? Cause.FLOOD : activity.cause(), times.toBreakdown(), blame,
				(blame != null) ? sharedLock(evidence, times, activity, blame) : null);
	}

	/**
	 * Corrects the time spent loading classes. The JVM counts the classes of all threads,
	 * and does not tell of a wait for one, so the stacks have the last word.
	 */
	private static ActivityTimes withClassLoadingFromStacks(StallEvidence evidence) {
		ActivityTimes times = evidence.times().copy();
		List<Sample> samples = evidence.samples();
		List<Sample> loading = only(samples, (sample) -> sample.trace().classLoading());
		if (loading.isEmpty() && samples.size() >= STACKS_TO_DOUBT_LOADING) {
			times.move(Activity.CLASS_LOADING, Activity.COMPUTING, times.get(Activity.CLASS_LOADING));
		}
		for (Activity activity : List.of(Activity.COMPUTING, Activity.LOCK, Activity.WAITING, Activity.IO)) {
			Predicate<Sample> during = (sample) -> sample.activity() == activity;
			long all = Blame.weight(only(samples, during)) + (activity.isRunning() ? evidence.unsampledNanos() : 0);
			double share = Blame.weight(only(loading, during)) / (double) Math.max(1, all);
			times.move(activity, Activity.CLASS_LOADING, Math.round(share * times.get(activity)));
		}
		return times;
	}

	/** Code is never to blame if a pause of the JVM pushed it over the threshold. */
	private static boolean isCodeToBlame(StallEvidence evidence, ActivityTimes times) {
		long threshold = evidence.thresholdNanos();
		long length = times.total();
		long own = times.sum(Activity::isCausedByCode);
		return length - pauses(times) > threshold && (own > NEARLY_ALL * length
				|| (own >= threshold && own >= GOOD_PART * length) || own >= RUNAWAY_THRESHOLDS * threshold);
	}

	private static long pauses(ActivityTimes times) {
		return times.get(Activity.GC) + times.get(Activity.PAUSED) + times.get(Activity.THROTTLED);
	}

	/** Returns the cause of a stall for which no code is to blame. */
	private static Cause excuse(ActivityTimes times) {
		long starved = times.get(Activity.RUNNABLE);
		long unknown = times.get(Activity.UNKNOWN);
		if (pauses(times) > 0 && pauses(times) >= Math.max(starved, unknown)) {
			return times.largest(Activity.GC, Activity.PAUSED, Activity.THROTTLED).cause();
		}
		return (starved > 0 && starved >= unknown) ? Cause.STARVED : Cause.UNKNOWN;
	}

	private static @Nullable Blame blame(StallEvidence evidence, Activity activity) {
		List<Sample> showing = (evidence.kind() == StallKind.FLOOD) ? evidence.samples()
				: showing(activity, evidence.samples());
		if (evidence.kind().isManyTasks(activity)) {
			return (2 * evidence.unsampledNanos() > evidence.times().total()) ? null : Blame.ofManyTasks(showing);
		}
		return Blame.ofSpan(showing, activity.isRunning() ? evidence.unsampledNanos() : 0);
	}

	/** Returns the samples that were taken while the loop was doing what stalled it. */
	private static List<Sample> showing(Activity activity, List<Sample> samples) {
		return only(samples, (sample) -> activity == Activity.CLASS_LOADING || (!sample.trace().classLoading()
				&& (sample.activity() == activity || (activity.isRunning() && sample.activity().isRunning()))));
	}

	/** Loops that each wait for one slow lock, and then hold it, make one culprit. */
	private static @Nullable Site sharedLock(StallEvidence evidence, ActivityTimes times, Activity activity,
			Blame blame) {
		Site lock = evidence.heldLock();
		if (lock == null && times.get(Activity.LOCK) >= LOCK_SHARE * times.total()) {
			Blame waited = Blame.ofSpan(showing(Activity.LOCK, evidence.samples()), 0);
			lock = (waited != null) ? waited.site() : null;
		}
		boolean holds = lock != null && activity != Activity.LOCK && activity != Activity.CLASS_LOADING
				&& blame.trace().find(lock) != null;
		return holds ? lock : null;
	}

	private static List<Sample> only(List<Sample> samples, Predicate<Sample> wanted) {
		return samples.stream().filter(wanted).toList();
	}

}
