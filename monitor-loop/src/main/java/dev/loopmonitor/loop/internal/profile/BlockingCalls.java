package dev.loopmonitor.loop.internal.profile;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.stack.Site;
import org.jspecify.annotations.Nullable;

/**
 * The calls that are known to block. A short call is often over before its stack is
 * copied, and these tell what such a stack is worth. Confined to the watchdog.
 */
final class BlockingCalls {

	private static final Pattern SOCKETS_AND_FILES = Pattern.compile("java\\.(io|net)\\.|sun\\.nio\\.");

	private static final Pattern WAITS = Pattern.compile("(sleep|wait|park)(Nanos)?0?");

	private static final int MAX_CALLS = 64;

	private static final int RECENT_STACKS = 64;

	/** A call is known to block once it has this many of its route's recent stacks. */
	private static final int MIN_REPEATS = 4;

	/**
	 * They must also be this share of those in the application's native calls, or they
	 * may be the late stacks of another such call.
	 */
	private static final double MIN_REPEATED_SHARE = 1 / 3.0;

	/** Fewer stacks could be a page fault in a call that does not block. */
	private static final int MIN_BLOCKED_STACKS = 3;

	/** A call blocks as a rule if this share of its recent samples' time is blocked. */
	private static final double MIN_BLOCKED_SHARE = 0.1;

	/** What a sample keeps of its weight when the next one comes. */
	private static final double KEPT = 0.97;

	private final Map<Call, Sightings> calls = new HashMap<>();

	private final Deque<Blocked> recent = new ArrayDeque<>();

	/** Returns the way in which a call has blocked, or null if it never has. */
	@Nullable Activity blockingOf(Call call) {
		Sightings sightings = this.calls.get(call);
		return (sightings != null) ? sightings.activity : null;
	}

	/**
	 * Takes a stack of a loop that a look found blocked, and tells whether it shows that
	 * blocking. If the thread has not run since, it certainly does. Otherwise it does if
	 * it is in a call that is known to block.
	 */
	boolean addBlocked(Call call, Activity activity, @Nullable String route, boolean hasNotRun, double nanos) {
		Blocked stack = new Blocked(call, activity, route);
		if (hasNotRun || call.isApplicationsNative()) {
			if (this.recent.size() == RECENT_STACKS) {
				this.recent.removeFirst();
			}
			this.recent.addLast(stack);
		}
		if (blockingOf(call) != activity && (hasNotRun || isRepeated(stack))) {
			if (this.calls.size() >= MAX_CALLS) {
				this.calls.clear();
			}
			this.calls.put(call, new Sightings(activity));
		}
		Sightings sightings = this.calls.get(call);
		if (sightings == null || sightings.activity != activity) {
			return false;
		}
		sightings.add(true, nanos);
		return true;
	}

	/**
	 * A synced write to a fast disk sleeps several times, each too briefly for a stack.
	 * It gives itself away as the call in which such stacks keep being found.
	 */
	private boolean isRepeated(Blocked stack) {
		if (!stack.call.canBlockAs(stack.activity)) {
			return false;
		}
		List<Blocked> alike = this.recent.stream()
			.filter((other) -> other.activity == stack.activity && Objects.equals(other.route, stack.route))
			.toList();
		long repeats = alike.stream().filter(stack::equals).count();
		return repeats >= MIN_REPEATS && repeats >= MIN_REPEATED_SHARE * alike.size();
	}

	/**
	 * Takes a stack of a loop that was on a CPU, and returns the activity to which that
	 * time belongs. The kernel's work for a blocking call is part of the call: a synced
	 * write can compute for as long as it sleeps, and its cure is still that of I/O.
	 */
	Activity addComputing(Call call, double nanos) {
		Sightings sightings = this.calls.get(call);
		if (sightings == null) {
			return Activity.COMPUTING;
		}
		sightings.add(false, nanos);
		return (call.application && sightings.blocksAsARule()) ? sightings.activity : Activity.COMPUTING;
	}

	/**
	 * A stack's innermost frame and its site.
	 *
	 * @param application whether the site is the application's
	 */
	record Call(StackTraceElement innermost, StackTraceElement site, boolean application) {

		Call(StackTraceElement innermost, Site site) {
			this(innermost, site.element(), site.application());
		}

		boolean isApplicationsIo() {
			return this.application && SOCKETS_AND_FILES.matcher(this.innermost.getClassName()).lookingAt();
		}

		boolean isApplicationsNative() {
			return this.application && this.innermost.isNativeMethod();
		}

		boolean canBlockAs(Activity activity) {
			return isApplicationsNative() && ((activity == Activity.IO) ? isApplicationsIo()
					: WAITS.matcher(this.innermost.getMethodName()).matches());
		}

	}

	private record Blocked(Call call, Activity activity, @Nullable String route) {
	}

	private static final class Sightings {

		final Activity activity;

		private long blockedStacks;

		private double blockedNanos;

		private double nanos;

		Sightings(Activity activity) {
			this.activity = activity;
		}

		void add(boolean blocked, double nanos) {
			this.blockedStacks += blocked ? 1 : 0;
			this.blockedNanos = KEPT * this.blockedNanos + (blocked ? nanos : 0);
			this.nanos = KEPT * this.nanos + nanos;
		}

		boolean blocksAsARule() {
			return this.blockedStacks >= MIN_BLOCKED_STACKS && this.blockedNanos >= MIN_BLOCKED_SHARE * this.nanos;
		}

	}

}
