package dev.loopmonitor.loop.internal.recording;

/** A loop that times its own spans, and so needs no probe. */
public interface TimedExecutor {

	/** Returns the group that holds the loop's recorder. */
	RecorderGroup recorders();

}
