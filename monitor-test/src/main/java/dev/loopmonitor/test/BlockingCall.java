package dev.loopmonitor.test;

import java.time.Duration;
import java.util.List;

import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * One call in which a thread blocked, or could have.
 *
 * @param threadId the thread's id
 * @param threadName the thread's name
 * @param cause {@code WAITING}, {@code LOCK} or {@code IO}, as a stall there would have
 * @param target the file, address or lock's class, if it is known
 * @param duration how long the call took: zero if that is unknown, and null if it has not
 * returned
 * @param stack the frames, innermost first
 * @param truncated whether the stack's outer frames are missing
 */
record BlockingCall(long threadId, String threadName, Cause cause, @Nullable String target, @Nullable Duration duration,
		List<StackTraceElement> stack, boolean truncated) {

	/**
	 * Returns the cause of a park, given the class of the object that the thread parked
	 * on. A condition, latch or future is something to wait for, and not a lock.
	 */
	static Cause causeOfPark(@Nullable String blocker) {
		boolean lock = blocker != null && blocker.startsWith("java.util.concurrent.locks.")
				&& !blocker.endsWith("ConditionObject");
		return lock ? Cause.LOCK : Cause.WAITING;
	}

}
