package dev.loopmonitor.loop.internal.classify;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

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

	/** So is one span that blocks or computes for this many thresholds in all. */
	private static final double SPAN_THRESHOLDS = 1.5;

	/**
	 * Many tasks must take this many, since any busy loop without a CPU gets near one.
	 */
	private static final int MANY_TASKS_THRESHOLDS = 10;

	/**
	 * A flood that is blocked for this share is the code's doing, however short it is.
	 */
	private static final double BLOCKED_FLOOD_SHARE = 0.5;

	/**
	 * Freshly loaded code runs slowly, for about this share of the time spent loading it.
	 */
	private static final double COLD_CODE_SHARE = 1 / 3.0;

	/** A flood takes its line from other stalls' stacks if this share of them show it. */
	private static final double POOLED_SHARE = 2 / 3.0;

	/** A blocked flood with no stack of its own needs this share. */
	private static final double POOLED_SHARE_ALONE = 0.9;

	/** This many stacks without a class loader outweigh the JVM's count of classes. */
	private static final int STACKS_TO_DOUBT_LOADING = 3;

	/** A stall that waited for a lock for this share is charged to the lock. */
	private static final double LOCK_SHARE = 0.2;

	private StallClassifier() {
	}

	/**
	 * Tells whether a span over the threshold is a stall. On an event loop it always is.
	 * A scheduler is there to compute, so its span must have blocked or be over the
	 * computing threshold.
	 */
	public static boolean isStall(StallEvidence evidence) {
		return !evidence.isOnScheduler() || evidence.times().total() > evidence.computingThresholdNanos()
				|| hasBlocked(evidence, withClassLoadingFromStacks(evidence));
	}

	private static boolean hasBlocked(StallEvidence evidence, ActivityTimes times) {
		long blocked = times.sum(Activity::isBlocked);
		long length = times.total() - pauses(times);
		return length > evidence.thresholdNanos()
				&& (blocked > evidence.thresholdNanos() || blocked > NEARLY_ALL * length);
	}

	public static Verdict classify(StallEvidence evidence) {
		return evidence.isOnScheduler() ? classifyOnScheduler(evidence) : classifyOnLoop(evidence);
	}

	/**
	 * Computing within its threshold is never the cause, however little the span blocked.
	 */
	private static Verdict classifyOnScheduler(StallEvidence evidence) {
		ActivityTimes times = withClassLoadingFromStacks(evidence);
		if (!hasBlocked(evidence, times) || times.sum(Activity::isRunning) > evidence.computingThresholdNanos()) {
			return classifyOnLoop(evidence.atComputingThreshold());
		}
		return verdict(evidence, times, times.largest(Activity.LOCK, Activity.WAITING, Activity.IO));
	}

	private static Verdict classifyOnLoop(StallEvidence evidence) {
		ActivityTimes times = withClassLoadingFromStacks(evidence);
		if (!isCodeToBlame(evidence, times)) {
			return new Verdict(excuse(times), times.toBreakdown(), null, null);
		}
		return verdict(evidence, times, mainActivity(evidence, times));
	}

	private static Verdict verdict(StallEvidence evidence, ActivityTimes times, Activity activity) {
		boolean flood = evidence.kind() == StallKind.FLOOD && activity == Activity.COMPUTING;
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
		boolean oneSpan = evidence.kind() == StallKind.SPAN;
		// CPU time is measured, so the threshold is enough. Blocked time is estimated.
		boolean longEnough = oneSpan ? times.sum(Activity::isRunning) > threshold || own >= SPAN_THRESHOLDS * threshold
				: own >= MANY_TASKS_THRESHOLDS * threshold || (evidence.kind() == StallKind.FLOOD
						&& times.sum(Activity::isBlocked) > BLOCKED_FLOOD_SHARE * length);
		return length - pauses(times) > threshold
				&& (longEnough || own > NEARLY_ALL * length || (own >= threshold && own >= GOOD_PART * length));
	}

	/**
	 * Returns the activity with the most time. Class loading excuses only its own time,
	 * so it gives way to a line that would have stalled the loop without it.
	 */
	private static Activity mainActivity(StallEvidence evidence, ActivityTimes times) {
		long loading = times.get(Activity.CLASS_LOADING);
		Activity other = times.largest(Activity.COMPUTING, Activity.LOCK, Activity.WAITING, Activity.IO);
		if (times.get(other) >= loading) {
			return other;
		}
		ActivityTimes warm = times.copy();
		warm.add(Activity.COMPUTING, -Math.round(COLD_CODE_SHARE * loading));
		other = warm.largest(Activity.COMPUTING, Activity.LOCK, Activity.WAITING, Activity.IO);
		Blame blame = (warm.get(other) > evidence.thresholdNanos()) ? blame(evidence, other) : null;
		return (blame != null && (other.isBlocked() || blame.site().application())) ? other : Activity.CLASS_LOADING;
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
		List<Sample> own = showing(activity, evidence.samples());
		long unsampled = activity.isRunning() ? evidence.unsampledNanos() : 0;
		if (!evidence.kind().isManyTasks(activity)) {
			return Blame.ofSpan(own, unsampled);
		}
		if (2 * unsampled > evidence.times().total()) {
			return null;
		}
		Blame blame = Blame.ofManyTasks(own);
		return (blame != null) ? blame : pooledBlame(own, showing(activity, evidence.pooled()), activity);
	}

	/**
	 * A short flood has too few stacks to tell, but those around it may all show one
	 * line.
	 */
	private static @Nullable Blame pooledBlame(List<Sample> own, List<Sample> pooled, Activity activity) {
		List<Sample> all = Stream.concat(own.stream(), pooled.stream()).toList();
		Blame blame = (activity != Activity.CLASS_LOADING) ? Blame.ofManyTasks(all) : null;
		if (blame == null) {
			return null;
		}
		ToDoubleFunction<List<Sample>> share = (
				samples) -> only(samples, (sample) -> sample.trace().find(blame.site()) != null).size()
						/ (double) samples.size();
		boolean agreed = own.isEmpty() ? activity.isBlocked() && share.applyAsDouble(all) >= POOLED_SHARE_ALONE
				: Math.min(share.applyAsDouble(own), share.applyAsDouble(all)) >= POOLED_SHARE;
		return agreed ? blame : null;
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
