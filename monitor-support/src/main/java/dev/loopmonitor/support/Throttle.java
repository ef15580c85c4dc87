package dev.loopmonitor.support;

/**
 * Lets a repeated warning through once a minute. For one thread.
 */
public final class Throttle {

	private static final long QUIET_NANOS = 60_000_000_000L;

	private long nextNanos = System.nanoTime();

	public boolean allows() {
		long now = System.nanoTime();
		if (now - this.nextNanos < 0) {
			return false;
		}
		this.nextNanos = now + QUIET_NANOS;
		return true;
	}

}
