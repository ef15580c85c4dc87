package dev.loopmonitor.loop.internal.watchdog;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.internal.classify.ActivityTimes;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.stack.Trace;
import org.jspecify.annotations.Nullable;

/**
 * The stacks of one candidate, and the time that each stands for: that spent in the same
 * activity since the stack before.
 * <p>
 * A counted loop without safepoints holds up the request for a stack, or the watchdog
 * itself, until it ends. The stacks on both sides then show other code, so the computing
 * in such a gap is unsampled, and counts against every frame.
 */
final class StallSamples {

	private static final int MAX_KEPT = 16;

	private final List<Sample> samples = new ArrayList<>(0);

	/** The time that has gone to stacks, or is unsampled. */
	private final ActivityTimes weighed = new ActivityTimes();

	private final Schedule schedule;

	private final long start;

	/** The last look at which no request was held up, or the start. */
	private CpuReading clear;

	private boolean heldUp;

	/** The computing in gaps. */
	private long gaps;

	/** The weight of the stacks of computing that were asked for and have not come. */
	private long missing;

	/** The part of that which was asked for at the last look, and is not overdue. */
	private long justAsked;

	private long longestGap;

	private int taken;

	private boolean skipping;

	private @Nullable Site heldLock;

	StallSamples(Schedule schedule, long start, CpuReading before) {
		this.schedule = schedule;
		this.start = start;
		this.clear = new CpuReading(start, before.cpuNanos());
	}

	/** Accounts for the gap before a look, on a JVM that has loops without safepoints. */
	void look(CpuReading now, TimeAccounting accounting, boolean heldUp) {
		this.justAsked = 0;
		if (!heldUp) {
			long gap = gap(now.at() - this.start, now);
			if (gap > 0) {
				this.gaps += gap;
				this.weighed.add(Activity.COMPUTING, unweighed(Activity.COMPUTING, accounting));
				this.weighed.add(Activity.CLASS_LOADING, unweighed(Activity.CLASS_LOADING, accounting));
			}
			this.longestGap = longestGap(now.at() - this.start, now);
			this.clear = now;
		}
		this.heldUp = heldUp;
	}

	/** Returns the computing since the last clear look, if it is more than is usual. */
	private long gap(long length, CpuReading after) {
		long age = this.clear.at() - this.start;
		long cpu = after.cpuSince(this.clear);
		long ran = (cpu >= 0) ? Math.min(cpu, length - age) : length - age;
		long usual = StackSampler.LATE_CPU_NANOS + (this.heldUp ? 0 : this.schedule.lookAfter(age, 0));
		return (ran > usual) ? ran : 0;
	}

	/** Returns the unsampled computing up to a length, given a reading at or after it. */
	long unsampled(long length, CpuReading after) {
		return this.gaps + gap(length, after) + Math.max(0, this.missing - this.justAsked);
	}

	/** Returns the time in an activity for which no stack has been asked yet. */
	long unweighed(Activity activity, TimeAccounting accounting) {
		return accounting.seen(activity) - weighed(activity);
	}

	long weighed(Activity activity) {
		return this.weighed.get(activity);
	}

	/**
	 * Notes that a stack is due, and returns true if the one before was not skipped too.
	 */
	boolean requested(Activity activity, long weight, boolean granted) {
		boolean firstSkip = !granted && !this.skipping;
		this.skipping = !granted;
		if (granted) {
			this.weighed.add(activity, weight);
			this.justAsked = activity.isRunning() ? weight : 0;
			this.missing += this.justAsked;
		}
		return firstSkip;
	}

	/** Adds a stack that was taken earlier, of a thread that has not run since. */
	void repeat(Sample sample) {
		this.weighed.add(sample.activity(), sample.weight());
		add(sample);
		this.taken = Math.max(1, this.taken - 1);
	}

	/** Returns the most computing that lay between two looks, up to a length. */
	long longestGap(long length, CpuReading after) {
		return Math.max(this.longestGap, this.heldUp ? 0 : gap(length, after));
	}

	void add(Sample sample) {
		if (this.samples.size() == MAX_KEPT) {
			this.samples.remove(0);
		}
		this.samples.add(sample);
		this.missing -= sample.activity().isRunning() ? sample.weight() : 0;
		this.taken++;
	}

	/** Notes that a stack was waiting for another thread to load a class. */
	void waitedForClassLoading(Trace trace) {
		this.samples.replaceAll((sample) -> !sample.trace().equals(trace) ? sample
				: new Sample(trace.asClassLoading(), sample.activity(), sample.spanStart(), sample.weight()));
	}

	/** Returns the stacks of spans that began before the given length was up. */
	List<Sample> within(long length) {
		return this.samples.stream().filter((sample) -> sample.spanStart() - this.start < length).toList();
	}

	int taken() {
		return this.taken;
	}

	/** Notes where another loop waits for a lock that this one holds. */
	void holdsLockAt(Site site) {
		this.heldLock = site;
	}

	@Nullable Site heldLock() {
		return this.heldLock;
	}

}
