package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.classify.ActivityTimes;
import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import org.jspecify.annotations.Nullable;

/**
 * Accounts for the time of one long span, or one stretch of short ones. Between two
 * looks, CPU time is exact, and the rest is put down to what the thread was found doing.
 * Time that nobody saw is unknown.
 */
final class TimeAccounting {

	/** Computing counts as class loading while it loads a class at least this often. */
	private static final long NANOS_PER_CLASS = TimeUnit.MILLISECONDS.toNanos(3);

	/** A thread that used no more CPU than this between two looks never really woke. */
	private static final long ASLEEP_NANOS = TimeUnit.MICROSECONDS.toNanos(50);

	/** Waking up and finishing a span takes less CPU than this. */
	private static final long WAKING_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

	/** Without the kernel's view, native code that computes for more is not blocked. */
	private static final double MOST_CPU_SHARE_OF_IO = 0.1;

	/** A starved loop's many tasks are worth a stack if they compute for this share. */
	private static final double TELLING_CPU_SHARE = 1 / 3.0;

	/** One starved span is once it has computed for this share of the threshold. */
	private static final double TELLING_THRESHOLD_SHARE = 0.4;

	/**
	 * A lone look speaks for this many rounds, since anything can happen in a long gap.
	 */
	private static final double ROUNDS_PER_LOOK = 1.25;

	/**
	 * A pause is wholly in a span or wholly outside, so one this much longer was outside.
	 */
	private static final int PAUSE_PER_OVERLAP = 4;

	/** The looks speak for this many times the time between them, at most. */
	private static final int MOST_EXTRAPOLATION = 4;

	/** They also speak for no more than the threshold and this share of the stall. */
	private static final double EXTRAPOLATED_SHARE = 0.1;

	private final ActivityTimes seen = new ActivityTimes();

	private final ActivityTimes pauses = new ActivityTimes();

	/** What had been seen before the first look at the latest span. */
	private ActivityTimes seenBeforeSpan = new ActivityTimes();

	private long latestSpanStart;

	private final Schedule schedule;

	private final StallKind kind;

	private final long start;

	/** The last reading before the start. */
	private final CpuReading before;

	private @Nullable CpuReading first;

	private @Nullable CpuReading last;

	private Activity lastFound = Activity.UNKNOWN;

	/** Whether it was blocked all the way from the look before the last to the last. */
	private boolean wasBlocked;

	private long lastClasses;

	private long pausesAtLook;

	TimeAccounting(Schedule schedule, StallKind kind, long start, CpuReading before) {
		this.kind = kind;
		this.schedule = schedule;
		this.start = start;
		this.before = before;
		this.latestSpanStart = start;
	}

	/** Takes the pauses of a round, which ran from one time to another. */
	void addPauses(JvmPauses round, long from, long to) {
		long overlap = Math.max(0, to - ((from - this.start > 0) ? from : this.start));
		if (overlap * PAUSE_PER_OVERLAP >= round.total()) {
			long gc = Math.min(round.gcNanos(), overlap);
			long throttled = Math.min(round.throttledNanos(), overlap - gc);
			this.pauses.add(Activity.GC, gc);
			this.pauses.add(Activity.THROTTLED, throttled);
			this.pauses.add(Activity.PAUSED, Math.min(round.pausedNanos(), overlap - gc - throttled));
		}
	}

	/** Tells whether the thread has run since the last look. */
	boolean hasRun(CpuReading now) {
		return this.last != null && now.cpuSince(this.last) > ASLEEP_NANOS;
	}

	boolean hasLooked() {
		return this.last != null;
	}

	/**
	 * Notes which span of a flood the next look is at. It may yet be a stall of its own.
	 */
	void inSpan(long spanStart) {
		if (spanStart != this.latestSpanStart) {
			this.latestSpanStart = spanStart;
			this.seenBeforeSpan = this.seen.copy();
		}
	}

	/**
	 * Takes a look, and returns what the thread mostly did since the last one.
	 * @param usualBlock how the loop blocks, if it is known to do so in many short calls.
	 * A glimpse then says little of the gap, so the measured wait for a CPU divides that.
	 */
	Activity look(CpuReading now, ThreadStatus status, long classes, @Nullable Activity usualBlock) {
		CpuReading last = this.last;
		Activity mostly = (last != null) ? account(last, now, status, classes - this.lastClasses, usualBlock)
				: (status.certain() && status.activity().isBlocked()) ? status.activity() : Activity.UNKNOWN;
		this.first = (this.first != null) ? this.first : now;
		this.last = now;
		this.lastFound = status.activity();
		this.lastClasses = classes;

		this.pausesAtLook = this.pauses.total();
		return mostly;
	}

	private Activity account(CpuReading last, CpuReading now, ThreadStatus status, long classes,
			@Nullable Activity usualBlock) {
		long wall = now.at() - last.at();
		long cpu = Math.min(now.cpuSince(last), wall);
		long ran = Math.max(0, cpu);
		long off = Math.max(0, wall - ran - (this.pauses.total() - this.pausesAtLook));
		boolean guess = !status.certain() && (cpu < 0 || ran > MOST_CPU_SHARE_OF_IO * wall);
		Activity found = (guess || (cpu < 0 && status.activity() == Activity.RUNNABLE)) ? Activity.UNKNOWN
				: status.activity();
		boolean asleep = cpu >= 0 && cpu <= ASLEEP_NANOS;
		Activity glimpsed = found;
		if (usualBlock != null && now.starvedSince(last) >= 0 && (found == Activity.RUNNABLE || found.isBlocked())) {
			long starved = Math.min(off, now.starvedSince(last));
			this.seen.add(Activity.RUNNABLE, starved);
			off -= starved;
			found = found.isBlocked() ? found : usualBlock;
		}
		else if (found == Activity.RUNNABLE && this.wasBlocked) {
			// It was woken at some time between the two looks.
			this.seen.add(this.lastFound, off / 2);
			off -= off / 2;
		}
		this.wasBlocked = asleep && found.isBlocked();
		long vouched = (found == this.lastFound || asleep) ? off
				: Math.min(off, Math.round(ROUNDS_PER_LOOK * this.schedule.round()));
		Activity running = (classes > 1 && classes * NANOS_PER_CLASS >= ran) ? Activity.CLASS_LOADING
				: Activity.COMPUTING;
		this.seen.add(running, ran);
		this.seen.add(found, vouched);
		this.seen.add(Activity.UNKNOWN, off - vouched);
		boolean telling = (this.kind == StallKind.SPAN)
				? this.seen.sum(Activity::isRunning) >= TELLING_THRESHOLD_SHARE * this.schedule.threshold()
				: ran >= TELLING_CPU_SHARE * (ran + off);
		return (ran > 0 && (ran >= off || (!glimpsed.isBlocked() && telling))) ? running : glimpsed;
	}

	/**
	 * Accounts for the end of a span that no look saw. A thread that was blocked, and has
	 * hardly run since, stayed in that call but for its measured wait for a CPU.
	 */
	void ended(long length, CpuReading after) {
		CpuReading last = this.last;
		long cpu = (last != null) ? after.cpuSince(last) : -1;
		if (last != null && this.kind == StallKind.SPAN && this.lastFound.isBlocked() && cpu >= 0 && cpu < WAKING_NANOS
				&& after.starvedSince(last) >= 0) {
			long off = Math.max(0, this.start + length - last.at() - cpu - (this.pauses.total() - this.pausesAtLook));
			long starved = Math.min(off, after.starvedSince(last));
			this.seen.add(Activity.RUNNABLE, starved);
			this.seen.add(this.lastFound, off - starved);
		}
	}

	/** Returns the time between looks that was spent in one way. */
	long seen(Activity activity) {
		return this.seen.get(activity);
	}

	/**
	 * Divides up the first {@code length} nanoseconds, given a reading at or after them.
	 */
	Estimate estimate(long length, CpuReading after) {
		ActivityTimes seen = (this.latestSpanStart - this.start < length) ? this.seen : this.seenBeforeSpan;
		long ran = seen.sum(Activity::isRunning);
		long around = after.cpuSince(this.before);
		long outside = Math.max(0, this.start - this.before.at()) + Math.max(0, after.at() - this.start - length);
		long leastCpu = Math.min(length, Math.max(ran, around - outside));
		long mostCpu = Math.max(leastCpu, mostCpu(length, around, after));
		long paused = Math.min(this.pauses.total(), length - leastCpu);
		// The moments before the first look and after the last are taken to be like the
		// rest.
		long observed = seen.total();
		long reach = Math.min(MOST_EXTRAPOLATION * observed,
				observed + this.schedule.threshold() + Math.round(EXTRAPOLATED_SHARE * length));
		double scale = Math.min(length - paused, reach) / (double) Math.max(1, observed);
		long cpu = Math.min(mostCpu, Math.max(leastCpu, Math.round(ran * scale)));
		long offCpu = Math.min(length - paused - cpu, Math.round((observed - ran) * scale));
		ActivityTimes times = new ActivityTimes();
		times.add(Activity.COMPUTING, cpu);
		times.move(Activity.COMPUTING, Activity.CLASS_LOADING, share(cpu, seen.get(Activity.CLASS_LOADING), ran));
		for (Activity activity : Activity.values()) {
			times.add(activity, share(paused, this.pauses.get(activity), this.pauses.total()));
			times.add(activity, activity.isRunning() ? 0 : share(offCpu, seen.get(activity), observed - ran));
		}
		times.add(Activity.UNKNOWN, length - times.total());
		// What no look saw may still have been measured as a wait for a CPU.
		long unseenWait = after.starvedSince(this.before) - outside - times.get(Activity.RUNNABLE)
				- times.get(Activity.THROTTLED);
		times.move(Activity.UNKNOWN, Activity.RUNNABLE, Math.max(0, Math.min(unseenWait, times.get(Activity.UNKNOWN))));
		boolean cpuKnown = after.cpuNanos() >= 0 && (observed * MOST_EXTRAPOLATION >= length - paused
				|| (mostCpu - leastCpu) * MOST_EXTRAPOLATION <= length);
		return new Estimate(times, cpuKnown ? Duration.ofNanos(cpu) : null);
	}

	private static long share(long nanos, long part, long whole) {
		return (whole > 0) ? (long) (nanos * (part / (double) whole)) : 0;
	}

	private long mostCpu(long length, long around, CpuReading after) {
		long most = (around >= 0) ? Math.min(length, around) : length;
		CpuReading first = this.first;
		long sinceFirst = (first != null) ? after.cpuSince(first) : -1;
		return (first != null && sinceFirst >= 0) ? Math.min(most, sinceFirst + first.at() - this.start) : most;
	}

	/**
	 * What the clocks and the looks say of a stall.
	 *
	 * @param times its whole length, by activity
	 * @param cpuTime the CPU time in it, if that is known well enough to show
	 */
	record Estimate(ActivityTimes times, @Nullable Duration cpuTime) {

	}

}
