package dev.loopmonitor.loop.internal.classify;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.stall.TimeBreakdown;

/** Nanoseconds by activity. For one thread. */
public final class ActivityTimes {

	private final Map<Activity, Long> nanos = new EnumMap<>(Activity.class);

	public long get(Activity activity) {
		return this.nanos.getOrDefault(activity, 0L);
	}

	public void add(Activity activity, long nanos) {
		this.nanos.merge(activity, nanos, Long::sum);
	}

	public void move(Activity from, Activity to, long nanos) {
		add(from, -nanos);
		add(to, nanos);
	}

	public long sum(Predicate<Activity> which) {
		return this.nanos.keySet().stream().filter(which).mapToLong(this::get).sum();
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
		copy.nanos.putAll(this.nanos);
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
