package dev.loopmonitor.loop.internal.watchdog;

import java.util.List;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.stall.LockOwner;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the owner of the lock for which a loop waits. Confined to the
 * watchdog.
 */
final class LockWait {

	private long ownerId = -1;

	private @Nullable Thread thread;

	private @Nullable CpuReading lastReading;

	private @Nullable String name;

	private List<String> stack = List.of();

	private boolean inCycle;

	private boolean deadlock;

	/**
	 * Takes a look at a loop that waits for a lock, and returns what to put its time down
	 * to. A lock is not slow just because its owner is given no CPU.
	 */
	ThreadStatus look(Diagnostics diagnostics, Thread waiter, ThreadStatus status, long now) {
		if (status.ownerId() != this.ownerId) {
			this.ownerId = status.ownerId();
			this.thread = (this.ownerId >= 0) ? Threads.withId(this.ownerId) : null;
			this.lastReading = null;
			// An owner whose stack is known says more than a later one without.
			if (this.stack.isEmpty() && status.ownerName() != null) {
				this.name = Text.bounded(status.ownerName());
			}
		}
		// The chain is not read in one instant, so it must be seen twice.
		boolean inCycle = diagnostics.isDeadlocked(waiter);
		this.deadlock = inCycle && this.inCycle;
		this.inCycle = inCycle;
		return (this.thread != null && isStarved(diagnostics, this.thread, now)) ? ThreadStatus.of(Activity.RUNNABLE)
				: status;
	}

	private boolean isStarved(Diagnostics diagnostics, Thread owner, long now) {
		CpuReading last = this.lastReading;
		CpuReading reading = new CpuReading(now, diagnostics.cpuNanos(owner));
		this.lastReading = reading;
		long cpu = (last != null) ? reading.cpuSince(last) : -1;
		return last != null && cpu >= 0 && cpu * 3 < now - last.at()
				&& !diagnostics.status(owner).activity().isCausedByCode();
	}

	/** Returns the present owner, if it is a platform thread. */
	@Nullable Thread thread() {
		return this.thread;
	}

	void sampled(Thread owner, List<String> stack) {
		this.name = Text.bounded(owner.getName());
		this.stack = stack;
	}

	@Nullable LockOwner owner() {
		return (this.name != null) ? new LockOwner(this.name, this.stack, this.deadlock) : null;
	}

}
