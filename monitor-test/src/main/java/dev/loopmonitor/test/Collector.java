package dev.loopmonitor.test;

import java.time.Duration;

import dev.loopmonitor.loop.LoopMonitor;

/**
 * Collects one kind of fault during one test or block, from its construction to
 * {@link #end}. One thread at a time may call it, and never an event loop.
 */
interface Collector extends AutoCloseable {

	Duration SETTLE_TIMEOUT = Duration.ofSeconds(30);

	/** Waits for the loops to finish what they have been given, and gives the verdict. */
	Verdict end() throws InterruptedException;

	@Override
	void close();

	/** Waits until the work that the loops have been given is done, or is stuck. */
	static void settle(LoopMonitor monitor) throws InterruptedException {
		if (!monitor.settle(SETTLE_TIMEOUT)) {
			throw new IllegalStateException("Cannot tell what the loops did: the monitor has been closed, or it or one"
					+ " of its listeners did not answer in " + SETTLE_TIMEOUT.toSeconds() + " s.");
		}
	}

}
