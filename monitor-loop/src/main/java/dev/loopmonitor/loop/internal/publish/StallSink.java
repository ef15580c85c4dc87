package dev.loopmonitor.loop.internal.publish;

import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.stall.Stall;

/** Takes what the watchdog finds, on its thread. No method may block. */
public interface StallSink {

	/** Takes the latest state of an open stall. */
	void open(AttributedStall attributed);

	/** Takes back an open stall that has turned out to be none. */
	void withdrawn(Stall stall);

	/** Takes a stall that has ended, while its requests are still being found. */
	void ended(AttributedStall attributed);

	/** Takes a stall that has ended, once, with all that will be known of it. */
	void closed(WatchedGroup group, AttributedStall attributed);

}
