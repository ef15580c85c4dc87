package dev.loopmonitor.loop.internal.record;

/** A loop that times its own spans, and so needs no probe. */
public interface RecordedLoop {

	/** Returns the group that holds the loop's recorder. */
	RecorderGroup recorders();

}
