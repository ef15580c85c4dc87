package dev.loopmonitor.loop.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.function.LongConsumer;

import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.interval.Time;
import org.jspecify.annotations.Nullable;

/**
 * The settings that can be changed while the monitor runs, and that return by themselves.
 * Any thread but a loop's may call it.
 */
public final class Tuning {

	public static final int MAX_PROFILE_RATE = 100;

	private static final Duration MIN_THRESHOLD = Duration.ofMillis(5);

	private static final Duration MAX_THRESHOLD = Duration.ofDays(1);

	private static final Duration LONGEST = Duration.ofHours(1);

	private final Values configured;

	private final Time time;

	private final MonitorLog log;

	private final LongConsumer onThreshold;

	private volatile Values values;

	Tuning(Duration threshold, int profileRate, Time time, MonitorLog log, LongConsumer onThreshold) {
		this.configured = new Values(threshold, profileRate, null, 0);
		this.values = this.configured;
		this.time = time;
		this.log = log;
		this.onThreshold = onThreshold;
	}

	public static Duration checkThreshold(Duration threshold) {
		if (threshold.compareTo(MIN_THRESHOLD) < 0 || threshold.compareTo(MAX_THRESHOLD) > 0) {
			throw new IllegalArgumentException("The stall threshold is " + threshold + ". Give one from 5ms to 1d.");
		}
		return threshold;
	}

	public static int checkProfileRate(int rate) {
		if (rate < 1 || rate > MAX_PROFILE_RATE) {
			throw new IllegalArgumentException(
					"The profile's rate is " + rate + ". Give 1 to " + MAX_PROFILE_RATE + " stacks a second.");
		}
		return rate;
	}

	/** Replaces any earlier override. Null stands for the configured value. */
	public synchronized void override(@Nullable Duration threshold, @Nullable Integer profileRate, Duration length) {
		if (length.isNegative() || length.isZero() || length.compareTo(LONGEST) > 0) {
			throw new IllegalArgumentException("The duration is " + length + ". Give one above zero and up to 1h.");
		}
		set(new Values((threshold != null) ? checkThreshold(threshold) : this.configured.threshold,
				(profileRate != null) ? checkProfileRate(profileRate) : this.configured.profileRate,
				this.time.clock().instant().plus(length), this.time.nanos() + length.toNanos()));
	}

	public synchronized void reset() {
		if (this.values.until != null) {
			set(this.configured);
		}
	}

	private void set(Values values) {
		this.values = values;
		this.onThreshold.accept(values.threshold.toNanos());
		this.log.info("The stall threshold is " + values.threshold.toMillis() + " ms and the profile's rate "
				+ values.profileRate + " a second, "
				+ ((values.until != null) ? "until " + values.until + "." : "as configured."));
	}

	/** Returns the values in force, after ending an override whose time is up. */
	Values values() {
		Values values = this.values;
		return (values.until == null) ? values : expire();
	}

	private synchronized Values expire() {
		if (this.time.nanos() - this.values.untilNanos >= 0) {
			reset();
		}
		return this.values;
	}

	record Values(Duration threshold, int profileRate, @Nullable Instant until, long untilNanos) {

	}

}
