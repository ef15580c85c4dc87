package dev.loopmonitor.loop.internal.watch;

import java.util.List;

import dev.loopmonitor.loop.internal.evidence.Evidence;
import dev.loopmonitor.loop.internal.evidence.Posture;
import dev.loopmonitor.loop.internal.evidence.Threads;
import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.LockOwner;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the owner of the lock for which a loop waits. Confined to the
 * watchdog.
 */
final class LockWait {

	private long ownerId = -1;

	private @Nullable Thread thread;

	private @Nullable Reading lastReading;

	private @Nullable String name;

	private List<String> stack = List.of();

	private boolean inCycle;

	private boolean deadlock;

	/**
	 * Takes a look at a loop that waits for a lock, and returns what to put its time down
	 * to. A lock is not slow just because its owner is given no CPU.
	 */
	Posture look(Evidence evidence, Thread waiter, Posture posture, long now) {
		if (posture.ownerId() != this.ownerId) {
			this.ownerId = posture.ownerId();
			this.thread = (this.ownerId >= 0) ? Threads.withId(this.ownerId) : null;
			this.lastReading = null;
			// An owner whose stack is known says more than a later one without.
			if (this.stack.isEmpty() && posture.ownerName() != null) {
				this.name = Text.bounded(posture.ownerName());
			}
		}
		// The chain is not read in one instant, so it must be seen twice.
		boolean inCycle = evidence.isDeadlocked(waiter);
		this.deadlock = inCycle && this.inCycle;
		this.inCycle = inCycle;
		return (this.thread != null && isStarved(evidence, this.thread, now)) ? Posture.of(Cause.STARVED) : posture;
	}

	private boolean isStarved(Evidence evidence, Thread owner, long now) {
		Reading last = this.lastReading;
		Reading reading = new Reading(now, evidence.cpuNanos(owner));
		this.lastReading = reading;
		long cpu = (last != null) ? reading.cpuSince(last) : -1;
		return last != null && cpu >= 0 && cpu * 3 < now - last.at() && !evidence.posture(owner).offCpu().blamesCode();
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
