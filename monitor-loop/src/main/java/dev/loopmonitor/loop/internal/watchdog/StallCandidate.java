package dev.loopmonitor.loop.internal.watchdog;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/** The evidence on one span or stretch that may be a stall. Confined to the watchdog. */
final class StallCandidate {

	private static final int MAX_SAMPLES = 16;

	final long start;

	final boolean flood;

	/** Whether it is the wait of a probe, which says nothing of what was ahead of it. */
	private final boolean probed;

	final TimeAccounting account;

	/** Null where every thread reaches a safepoint promptly. */
	private final @Nullable Unsampled unsampled;

	private final List<Sample> samples = new ArrayList<>(0);

	private int samplesTaken;

	/** How much of its age has gone to stacks, or is unsampled. */
	private long weighed;

	/** The weight of the stacks of computing that were asked for and have not come. */
	private long missing;

	/** The weight of one that is not missing yet, since no look has passed. */
	private long justAsked;

	long nextLookAt;

	long nextSampleAge;

	/** Whether the sample that is due has been counted as skipped. */
	boolean skipped;

	final LockWait lock = new LockWait();

	/** Where another loop waits for a lock that this one holds. */
	@Nullable Site contended;

	/** What was last published, if the episode has become a stall. */
	@Nullable AttributedStall published;

	StallCandidate(Schedule schedule, long start, boolean flood, boolean probed, boolean careful, CpuReading before) {
		this.probed = probed;
		this.start = start;
		this.flood = flood;
		this.account = new TimeAccounting(schedule, start, before);
		this.unsampled = careful ? new Unsampled(schedule, start, before) : null;
		this.nextLookAt = start;
		this.nextSampleAge = schedule.firstSample();
	}

	/** Tells whether time spent in this way may be that of many unrelated tasks. */
	boolean isManyTasks(Cause kind) {
		return this.flood || (this.probed && kind == Cause.CPU);
	}

	void look(CpuReading now, boolean helperHeldUp) {
		this.missing += this.justAsked;
		this.justAsked = 0;
		if (this.unsampled != null) {
			this.weighed += this.unsampled.look(now, helperHeldUp);
		}
	}

	/**
	 * Returns the weight of a stack asked for now: the time since the one before, less
	 * what is unsampled.
	 */
	long weightAt(long age, Cause kind) {
		return isManyTasks(kind) ? 1 : Math.max(1, age - this.weighed);
	}

	void asked(long age, Cause kind, long weight) {
		this.weighed = age;
		this.justAsked = (kind == Cause.CPU) ? weight : 0;
	}

	void add(Trace trace, Cause kind, long spanStart, long weight) {
		if (this.samples.size() == MAX_SAMPLES) {
			this.samples.remove(0);
		}
		this.samples.add(new Sample(trace, kind, spanStart, weight));
		this.missing += this.justAsked - ((kind == Cause.CPU) ? weight : 0);
		this.justAsked = 0;
		this.samplesTaken++;
	}

	/** Returns the computing, up to a length, for which no stack can speak. */
	long unsampled(long length, CpuReading after) {
		return (this.unsampled != null) ? this.missing + this.unsampled.nanos(length, after) : 0;
	}

	boolean isMostlyUnsampled(long length, CpuReading after) {
		return unsampled(length, after) * 2 > length;
	}

	/** Notes that a stack was waiting for another thread to load a class. */
	void waitedForClassLoading(Trace trace) {
		this.samples.replaceAll((sample) -> !sample.trace().equals(trace) ? sample : new Sample(
				new Trace(trace.sites(), true, trace.stack()), sample.kind(), sample.spanStart(), sample.weight()));
	}

	/** Returns the stacks of spans that began before the given length was up. */
	List<Sample> samples(long length) {
		List<Sample> within = new ArrayList<>(this.samples);
		within.removeIf((sample) -> sample.spanStart() - this.start >= length);
		return within;
	}

	int samplesTaken() {
		return this.samplesTaken;
	}

}
