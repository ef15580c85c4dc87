package dev.loopmonitor.loop.internal.watchdog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;

import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.text.Text;

/**
 * Has the loops' threads found in the kernel's view, and says if one cannot be. Confined
 * to the watchdog.
 */
final class KernelThreadLookup {

	/** A thread that is not found is looked for once a second, this many times. */
	private static final int QUICK_ATTEMPTS = 3;

	private static final int SECONDS_BETWEEN_LATER_ATTEMPTS = 30;

	private final Map<Thread, Integer> attempts = new WeakHashMap<>();

	/** Asking takes a file to read, and a thread that was found stays so. */
	private final Set<Thread> found = Collections.newSetFromMap(new WeakHashMap<>());

	private final Collection<LoopTracker> loops;

	private final Diagnostics diagnostics;

	private final SelfHealth health;

	private long seconds;

	KernelThreadLookup(Collection<LoopTracker> loops, Diagnostics diagnostics, SelfHealth health) {
		this.loops = loops;
		this.diagnostics = diagnostics;
		this.health = health;
	}

	/** Looks for the threads of all loops, if one of these is new. */
	void findNew(Collection<LoopTracker> active) {
		for (LoopTracker tracker : active) {
			Thread thread = tracker.loop.thread();
			if (thread != null && !this.attempts.containsKey(thread)) {
				find((other) -> !this.attempts.containsKey(other));
				return;
			}
		}
	}

	void everySecond() {
		find((thread) -> this.attempts.getOrDefault(thread, 0) < QUICK_ATTEMPTS);
		if (++this.seconds % SECONDS_BETWEEN_LATER_ATTEMPTS == 0 && this.diagnostics.ownRunQueueNanos() >= 0) {
			Predicate<Thread> missing = this::isMissing;
			find(missing).stream()
				.filter(missing)
				.findAny()
				.ifPresent((thread) -> this.health.failed(Fault.EVIDENCE,
						new IllegalStateException("Thread " + Text.printable(thread.getName())
								+ " cannot be found in /proc, so its blocked time is unknown.")));
		}
	}

	private boolean isMissing(Thread thread) {
		if (!this.found.contains(thread) && this.diagnostics.runQueueNanos(thread) >= 0) {
			this.found.add(thread);
		}
		return !this.found.contains(thread) && thread.isAlive();
	}

	private List<Thread> find(Predicate<Thread> wanted) {
		List<Thread> threads = new ArrayList<>();
		for (LoopTracker tracker : this.loops) {
			Thread thread = tracker.loop.thread();
			if (thread != null && wanted.test(thread)) {
				threads.add(thread);
				this.attempts.merge(thread, 1, Integer::sum);
			}
		}
		if (!threads.isEmpty()) {
			this.diagnostics.introduce(threads);
		}
		return threads;
	}

}
