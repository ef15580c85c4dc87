package dev.loopmonitor.loop.internal.watchdog;

import java.util.Collection;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.recording.WakeUpSignal;

/**
 * Decides when the watchdog may stop its rounds and sleep until a loop has work. Confined
 * to the watchdog.
 */
final class SleepPolicy {

	/**
	 * The loops must have been idle for this long. It bounds the signals at 10 a second,
	 * and a server with steady traffic sends none.
	 */
	private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

	private final Collection<LoopTracker> loops;

	private final WakeUpSignal signal;

	private long quietNanos;

	private boolean maySleep;

	SleepPolicy(Collection<LoopTracker> loops, WakeUpSignal signal) {
		this.loops = loops;
		this.signal = signal;
	}

	/** Forgets the last round's verdict, in case this round fails. */
	void beginRound() {
		this.maySleep = false;
	}

	/**
	 * Takes a round that has polled every loop.
	 * @param quiet whether no loop was active or new
	 * @param sinceLastNanos the time since the round before
	 */
	void endRound(boolean quiet, long sinceLastNanos) {
		if (!quiet) {
			this.quietNanos = 0;
			this.signal.disarm();
		}
		else if (this.signal.isArmed()) {
			this.maySleep = true;
		}
		else if ((this.quietNanos += sinceLastNanos) >= QUIET_NANOS) {
			this.quietNanos = 0;
			this.signal.arm();
			if (!this.loops.stream().allMatch((tracker) -> tracker.loop.raiseAtNextSpan(this.signal))) {
				this.signal.disarm();
			}
		}
	}

	boolean maySleep() {
		return this.maySleep;
	}

}
