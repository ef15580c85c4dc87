package dev.loopmonitor.loop.internal.watchdog;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * Accounts for the time of one long span, or one stretch of short ones, and decides its
 * cause. Between two looks, CPU time is exact; the rest is put down to what the thread
 * was found doing. Time that nobody saw blames nobody.
 */
final class TimeAccounting {

	/** Computing counts as class loading while it loads a class at least this often. */
	private static final long NANOS_PER_CLASS = TimeUnit.MILLISECONDS.toNanos(3);

	/** A thread that used no more CPU than this between two looks never really woke. */
	private static final long ASLEEP_NANOS = TimeUnit.MICROSECONDS.toNanos(50);

	/** Code that takes this many thresholds is to blame, however starved its loop is. */
	private static final int RUNAWAY_THRESHOLDS = 10;

	private static final List<Cause> BLOCKING = List.of(Cause.LOCK, Cause.WAITING, Cause.IO);

	private final Map<Cause, Long> seen = new EnumMap<>(Cause.class);

	private final Schedule schedule;

	private final long start;

	/** The last reading before the start. */
	private final CpuReading before;

	private @Nullable CpuReading first;

	private @Nullable CpuReading last;

	private Cause lastOffCpu = Cause.UNKNOWN;

	/** Whether it was blocked all the way from the look before the last to the last. */
	private boolean wasBlocked;

	private long lastClasses;

	private long gc;

	private long paused;

	private long pausesSinceLook;

	TimeAccounting(Schedule schedule, long start, CpuReading before) {
		this.schedule = schedule;
		this.start = start;
		this.before = before;
	}

	/** Takes the pauses of a round, which ran from one time to another. */
	void addPauses(JvmPauses round, long from, long to) {
		long overlap = Math.max(0, to - ((from - this.start > 0) ? from : this.start));
		// A pause is wholly inside a span or wholly outside, so a far longer one was not
		// in.
		if (overlap * 4 >= round.gcNanos() + round.pausedNanos()) {
			long gc = Math.min(round.gcNanos(), overlap);
			long paused = Math.min(round.pausedNanos(), overlap - gc);
			this.gc += gc;
			this.paused += paused;
			this.pausesSinceLook += gc + paused;
		}
	}

	boolean hasLooked() {
		return this.last != null;
	}

	/** Takes a look, and returns what the thread mostly did since the last one. */
	Cause look(CpuReading now, ThreadStatus status, long classes) {
		CpuReading last = this.last;
		Cause kind = (last != null) ? account(last, now, status, classes - this.lastClasses) : Cause.UNKNOWN;
		this.first = (this.first != null) ? this.first : now;
		this.last = now;
		this.lastOffCpu = status.offCpu();

		this.lastClasses = classes;
		this.pausesSinceLook = 0;
		return kind;
	}

	private Cause account(CpuReading last, CpuReading now, ThreadStatus status, long classes) {
		long wall = now.at() - last.at();
		long cpu = Math.min(now.cpuSince(last), wall);
		long ran = Math.max(0, cpu);
		long off = Math.max(0, wall - ran - this.pausesSinceLook);
		boolean guess = !status.certain() && (cpu < 0 || ran * 10 > wall);
		Cause kind = (guess || (cpu < 0 && status.offCpu() == Cause.STARVED)) ? Cause.UNKNOWN : status.offCpu();
		boolean asleep = cpu >= 0 && cpu <= ASLEEP_NANOS;
		if (kind == Cause.STARVED && this.wasBlocked) {
			// It was woken at some time between the two looks.
			add(this.lastOffCpu, off / 2);
			off -= off / 2;
		}
		this.wasBlocked = asleep && BLOCKING.contains(kind);
		// One glimpse does not speak for a long gap, in which anything may have happened.
		boolean steady = kind == this.lastOffCpu || asleep;
		long vouched = steady ? off : Math.min(off, this.schedule.round() + this.schedule.round() / 4);
		add((classes >= 2 && classes * NANOS_PER_CLASS >= ran) ? Cause.CLASS_LOADING : Cause.CPU, ran);
		add(kind, vouched);
		add(Cause.UNKNOWN, off - vouched);
		boolean telling = ran * 3 >= off || seen(Cause.CPU) * 2 >= RUNAWAY_THRESHOLDS * this.schedule.threshold();
		boolean computing = ran > 0 && (ran >= off || (!kind.blamesCode() && telling));
		return computing ? Cause.CPU : kind;
	}

	private void add(Cause kind, long nanos) {
		this.seen.merge(kind, nanos, Long::sum);
	}

	long seen(Cause kind) {
		return this.seen.getOrDefault(kind, 0L);
	}

	/** Judges the first {@code length} nanoseconds, given a reading at or after them. */
	Judgement judge(long length, CpuReading after) {
		long ran = seen(Cause.CPU) + seen(Cause.CLASS_LOADING);
		long around = after.cpuSince(this.before);
		long outside = Math.max(0, this.start - this.before.at()) + Math.max(0, after.at() - this.start - length);
		long least = Math.min(length, Math.max(ran, around - outside));
		long most = Math.max(least, mostCpu(length, around, after));
		long pauses = Math.min(this.gc + this.paused, length - least);
		long observed = 0;
		for (long nanos : this.seen.values()) {
			observed += nanos;
		}
		// The moments before the first look and after the last are taken to be like the
		// rest.
		long reach = Math.min(3 * observed, this.schedule.threshold() + length / 10);
		double scale = (observed > 0) ? Math.min(length - pauses, observed + reach) / (double) observed : 0;
		long cpu = Math.min(most, Math.max(least, Math.round(ran * scale)));
		boolean cpuKnown = after.cpuNanos() >= 0 && (observed * 4 >= length - pauses || (most - least) * 4 <= length);

		Cause cause = (seen(Cause.CLASS_LOADING) > seen(Cause.CPU)) ? Cause.CLASS_LOADING : Cause.CPU;
		long largest = cpu;
		long own = cpu;
		for (Cause kind : BLOCKING) {
			long nanos = Math.round(seen(kind) * scale);
			own += nanos;
			if (nanos > largest) {
				largest = nanos;
				cause = kind;
			}
		}
		if (!isToBlame(length, pauses, own)) {
			long starved = Math.round(seen(Cause.STARVED) * scale);
			cause = excuse(pauses, starved, length - pauses - own - starved);
		}
		return new Judgement(cause, cpuKnown ? cpu : -1);
	}

	private long mostCpu(long length, long around, CpuReading after) {
		long most = (around >= 0) ? Math.min(length, around) : length;
		CpuReading first = this.first;
		long sinceFirst = (first != null) ? after.cpuSince(first) : -1;
		return (first != null && sinceFirst >= 0) ? Math.min(most, sinceFirst + first.at() - this.start) : most;
	}

	/**
	 * Code is to blame if it accounts for nearly all of the stall, or for a stall's worth
	 * and a good part of this one. It never is if a pause pushed it over the threshold.
	 */
	private boolean isToBlame(long length, long pauses, long own) {
		long threshold = this.schedule.threshold();
		return length - pauses > threshold && (own * 5 > length * 4 || (own >= threshold && own * 3 >= length)
				|| own >= RUNAWAY_THRESHOLDS * threshold);
	}

	private Cause excuse(long pauses, long starved, long unknown) {
		if (pauses > 0 && pauses >= starved && pauses >= unknown) {
			return (this.gc >= this.paused) ? Cause.GC : Cause.PAUSED;
		}
		return (starved > 0 && starved >= unknown) ? Cause.STARVED : Cause.UNKNOWN;
	}

	/**
	 * What the clocks say of a stall.
	 *
	 * @param cause why it happened
	 * @param cpuNanos the CPU time in it, or -1
	 */
	record Judgement(Cause cause, long cpuNanos) {
	}

}
