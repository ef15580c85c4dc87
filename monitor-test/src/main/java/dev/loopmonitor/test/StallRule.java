package dev.loopmonitor.test;

import java.time.Duration;
import java.util.function.Predicate;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.TimeBreakdown;
import org.jspecify.annotations.Nullable;

/**
 * Decides which stalls fail a test.
 *
 * @param threshold the length above which a span is a stall
 * @param allowed the stalls to accept
 * @param isApplicationClass tells the application's classes by name
 */
record StallRule(Duration threshold, AllowList allowed, Predicate<String> isApplicationClass) {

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

	/** Returns why a stall does not fail the test, or null if it does. */
	@Nullable String excuse(Stall stall) {
		if (!stall.cause().blamesCode()) {
			return "no code is to blame";
		}
		TimeBreakdown time = stall.breakdown();
		Duration blocked = time.waiting().plus(time.lock()).plus(time.io());
		Duration own = time.computing().plus(blocked);
		String loading = time.classLoading().isZero() ? "" : loading(time) + ", and ";
		if (!exceeds(own.plus(time.unknown()), this.threshold)) {
			return loading + "the code's own " + own.toMillis() + " ms is within the threshold";
		}
		if (isLibraryComputing(stall) && !exceeds(blocked, this.threshold) && !exceeds(own, libraryLimit(stall))) {
			return loading + "the code's own " + own.toMillis() + " ms has no application line, and is within "
					+ libraryLimit(stall).toMillis() + " ms";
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

	// The line of a class-loading stall is where classes loaded, whoever computed.
	private boolean isLibraryComputing(Stall stall) {
		return stall.cause() == Cause.CLASS_LOADING
				|| ((stall.cause() == Cause.CPU || stall.cause() == Cause.FLOOD) && !isInApplication(stall.frame()));
	}

	private Duration libraryLimit(Stall stall) {
		boolean firstUse = exceeds(stall.breakdown().classLoading(), stall.breakdown().computing());
		Duration limit = firstUse ? FIRST_USE_COMPUTING : LIBRARY_COMPUTING;
		return exceeds(limit, this.threshold) ? limit : this.threshold;
	}

	private boolean isInApplication(@Nullable String frame) {
		return frame != null
				&& this.isApplicationClass.test(frame.substring(0, frame.lastIndexOf('.', frame.indexOf('('))));
	}

	private static boolean exceeds(Duration duration, Duration limit) {
		return duration.compareTo(limit) > 0;
	}

}
