package dev.loopmonitor.loop.internal.recording;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

import org.jspecify.annotations.Nullable;

/**
 * Lets one watchdog sleep until a loop has work.
 * <p>
 * The watchdog {@linkplain #arm arms} the signal, asks each loop to raise it, and polls
 * the loops once more a round later. Only then does it {@linkplain #beginSleep sleep}. A
 * loop publishes its span before it checks for the request, so either that poll sees the
 * span or the loop sees the request, and the loop needs no fence.
 * <p>
 * Any thread may raise the signal. That allocates nothing, and only the first to do so in
 * a sleep unparks the watchdog. All other methods are the watchdog's.
 */
public final class WakeUpSignal {

	private static final long OFF = Long.MIN_VALUE;

	private static final long ARMED = Long.MIN_VALUE + 1;

	private static final long SLEEPING = Long.MIN_VALUE + 2;

	static {
		// Links what a loop will call, since linking allocates and loads classes.
		WakeUpSignal signal = new WakeUpSignal(() -> 0);
		signal.state.set(SLEEPING);
		signal.raise();
	}

	/** One of the constants, or the time at which a sleep was ended. */
	private final AtomicLong state = new AtomicLong(OFF);

	private final LongSupplier clock;

	private volatile @Nullable Thread sleeper;

	private long dueAt;

	/** The clock must be the one by which the watchdog sleeps. */
	public WakeUpSignal(LongSupplier clock) {
		this.clock = clock;
	}

	/** Wakes the watchdog, or keeps it from going to sleep. */
	public void raise() {
		raise(this.clock, this.clock.getAsLong());
	}

	/** Does the same for a span that began at a time on a loop's own ticker. */
	void raise(LongSupplier ticker, long start) {
		for (long seen = this.state.get(); seen == ARMED || seen == SLEEPING; seen = this.state.get()) {
			if (seen == ARMED) {
				this.state.compareAndSet(ARMED, OFF);
			}
			else if (this.state.compareAndSet(SLEEPING, (ticker == this.clock) ? start : this.clock.getAsLong())) {
				LockSupport.unpark(this.sleeper);
				return;
			}
		}
	}

	public void arm() {
		this.sleeper = Thread.currentThread();
		this.state.set(ARMED);
	}

	public void disarm() {
		this.state.set(OFF);
	}

	/** Tells whether it has been armed and not raised since. */
	public boolean isArmed() {
		long state = this.state.get();
		return state == ARMED || state == SLEEPING;
	}

	/**
	 * Returns true if the watchdog may park for this long, and false if it was raised.
	 */
	public boolean beginSleep(long nanos) {
		this.dueAt = this.clock.getAsLong() + nanos;
		return this.state.compareAndSet(ARMED, SLEEPING);
	}

	/** Ends a sleep. The signal stays armed unless it was raised. */
	public void endSleep() {
		long now = this.clock.getAsLong();
		long endedAt = this.state.compareAndSet(SLEEPING, ARMED) ? now : this.state.getAndSet(OFF);
		this.dueAt += Math.min(0, endedAt - this.dueAt);
	}

	/** Returns the time since the last sleep should have ended. No span is older. */
	public long nanosSinceDue() {
		return Math.max(0, this.clock.getAsLong() - this.dueAt);
	}

}
