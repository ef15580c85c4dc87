package dev.loopmonitor.termite.internal.sink;

import java.time.Duration;

/**
 * The bounds of each queue.
 *
 * @param maxWait how long a call that is not on a loop may wait for room
 * @param closeTimeout how long closing, or the JVM's shutdown, may wait for all queues
 */
public record Limits(int events, long bytes, Duration maxWait, Duration closeTimeout) {

	public static final Limits DEFAULT = new Limits(16_384, 16 << 20, Duration.ofSeconds(1), Duration.ofSeconds(5));

}
