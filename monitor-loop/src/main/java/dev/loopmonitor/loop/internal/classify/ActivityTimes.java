package dev.loopmonitor.loop.internal.classify;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.Predicate;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.stall.TimeBreakdown;

/**
 * Nanoseconds by activity. For one thread. It is an array, because a storm of stalls
 * needs thousands of sums before anything is compiled.
 */
@SuppressWarnings("EnumOrdinal")
public final class ActivityTimes {

	private static final Activity[] ACTIVITIES = Activity.values();

	private final long[] nanos = new long[ACTIVITIES.length];

	public long get(Activity activity) {
		return this.nanos[activity.ordinal()];
	}

	public void add(Activity activity, long nanos) {
		this.nanos[activity.ordinal()] += nanos;
	}

	public void move(Activity from, Activity to, long nanos) {
		add(from, -nanos);
		add(to, nanos);
	}

	public long sum(Predicate<Activity> which) {
		long sum = 0;
		for (Activity activity : ACTIVITIES) {
			sum += which.test(activity) ? get(activity) : 0;
		}
		return sum;
	}

	public long total() {
		return sum((any) -> true);
	}

	/** Returns the one of these with the most time. The earlier one wins a tie. */
	Activity largest(Activity... among) {
		return Collections.max(Arrays.asList(among), Comparator.comparingLong(this::get));
	}

	public ActivityTimes copy() {
		ActivityTimes copy = new ActivityTimes();
		System.arraycopy(this.nanos, 0, copy.nanos, 0, this.nanos.length);
		return copy;
	}

	TimeBreakdown toBreakdown() {
		Function<Activity, Duration> time = (activity) -> Duration.ofNanos(get(activity));
		return new TimeBreakdown(time.apply(Activity.COMPUTING), time.apply(Activity.CLASS_LOADING),
				time.apply(Activity.WAITING), time.apply(Activity.LOCK), time.apply(Activity.IO),
				time.apply(Activity.GC), time.apply(Activity.PAUSED), time.apply(Activity.RUNNABLE),
				time.apply(Activity.THROTTLED), time.apply(Activity.UNKNOWN));
	}

}
