package dev.loopmonitor.loop.internal.watchdog;

/**
 * The time that a span computed while no stack of it could be had, as in a counted loop
 * without safepoints. The request for the stack then waits, or the watchdog itself does,
 * at a safepoint that something else asked for. Both resume only when that loop ends, so
 * the stacks on both sides show other code, and must not stand for this time.
 */
final class Unsampled {

	private final Schedule schedule;

	private final long start;

	/** The last look at which the helper was not held up, or the start. */
	private CpuReading clear;

	private boolean heldUp;

	private long nanos;

	Unsampled(Schedule schedule, long start, CpuReading before) {
		this.schedule = schedule;
		this.start = start;
		this.clear = new CpuReading(start, before.cpuNanos());
	}

	/** Takes a look, and returns the time that it adds. */
	long look(CpuReading now, boolean helperHeldUp) {
		long before = this.nanos;
		if (!helperHeldUp) {
			this.nanos = nanos(now.at() - this.start, now);
			this.clear = now;
		}
		this.heldUp = helperHeldUp;
		return this.nanos - before;
	}

	/** Returns the time up to a length, given a reading at or after it. */
	long nanos(long length, CpuReading after) {
		long age = this.clear.at() - this.start;
		long cpu = after.cpuSince(this.clear);
		long ran = (cpu >= 0) ? Math.min(cpu, length - age) : length - age;
		long usual = Sampler.LATE_CPU_NANOS + (this.heldUp ? 0 : this.schedule.lookAfter(age));
		return this.nanos + ((ran > usual) ? length - age : 0);
	}

}
