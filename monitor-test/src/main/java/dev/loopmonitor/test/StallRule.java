package dev.loopmonitor.test;

import java.time.Duration;
import java.util.function.Predicate;

import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.TimeBreakdown;
import org.jspecify.annotations.Nullable;

/**
 * Decides which stalls fail a test.
 *
 * @param threshold the length above which a span is a stall
 * @param computingThreshold the same for computing on a scheduler
 * @param allowed the stalls to accept
 * @param isApplicationClass tells the application's classes by name
 */
record StallRule(Duration threshold, Duration computingThreshold, AllowList allowed,
		Predicate<String> isApplicationClass) {

	/**
	 * How long a library may compute, whatever the threshold. A test's JVM interprets
	 * most of the framework, which then needs 5 to 20 ms for a request that production
	 * serves in a fraction of one.
	 */
	private static final Duration LIBRARY_COMPUTING = Duration.ofMillis(50);

	/**
	 * The same for a stall that was mostly class loading, in which the framework also
	 * builds its caches, codecs and pools.
	 */
	private static final Duration FIRST_USE_COMPUTING = Duration.ofMillis(200);

	/** The same for one call from an application line, which runs far less code. */
	private static final Duration CALLED_LIBRARY_COMPUTING = Duration.ofMillis(10);

	/** Returns why a stall does not fail the test, or null if it does. */
	@Nullable String excuse(Stall stall) {
		if (!stall.cause().blamesCode()) {
			return "no code is to blame";
		}
		TimeBreakdown time = stall.breakdown();
		Duration blocked = time.waiting().plus(time.lock()).plus(time.io());
		Duration own = time.computing().plus(blocked);
		String loading = time.classLoading().isZero() ? "" : loading(time) + ", and ";
		// The edges of a stall go unseen, but a stall that was mostly unseen proves
		// little.
		Duration edges = exceeds(own, time.unknown()) ? time.unknown() : Duration.ZERO;
		if (!exceeds(own.plus(edges), this.threshold)) {
			return loading + "the code's own " + own.toMillis() + " ms is within the threshold";
		}
		if (stall.kind() == GroupKind.SCHEDULER && stall.cause() == Cause.CLASS_LOADING
				&& !exceeds(time.computing(), this.computingThreshold)) {
			return loading + "a scheduler may compute for " + this.computingThreshold.toMillis() + " ms";
		}
		Duration allowance = libraryAllowance(stall);
		if (!allowance.isZero() && !exceeds(blocked, this.threshold) && !exceeds(own, allowance)) {
			return loading + "a library computed for " + own.toMillis() + " ms, and may take " + allowance.toMillis()
					+ " ms";
		}
		if (stall.frame() == null && stall.cause() == Cause.FLOOD) {
			return "a flood without a line is plain load";
		}
		if (stall.frame() == null) {
			return this.allowed.isEmpty() ? null : "it has no line, so it may be an allowed one";
		}
		return this.allowed.covers(stall) ? "it is allowed" : null;
	}

	static String loading(TimeBreakdown time) {
		return time.classLoading().toMillis() + " ms was class loading";
	}

	/** Returns how long a library may compute in this stall, or zero if none did. */
	private Duration libraryAllowance(Stall stall) {
		Cause cause = stall.cause();
		if (cause != Cause.CPU && cause != Cause.FLOOD && cause != Cause.CLASS_LOADING) {
			return Duration.ZERO;
		}
		// The line of a class-loading stall is where classes loaded, whoever computed.
		if (cause != Cause.CLASS_LOADING && isInApplication(stall.frame())) {
			return (stall.operation() != null) ? CALLED_LIBRARY_COMPUTING : Duration.ZERO;
		}
		boolean firstUse = exceeds(stall.breakdown().classLoading(), stall.breakdown().computing());
		return firstUse ? FIRST_USE_COMPUTING : LIBRARY_COMPUTING;
	}

	private boolean isInApplication(@Nullable String frame) {
		return frame != null
				&& this.isApplicationClass.test(frame.substring(0, frame.lastIndexOf('.', frame.indexOf('('))));
	}

	private static boolean exceeds(Duration duration, Duration limit) {
		return duration.compareTo(limit) > 0;
	}

}
