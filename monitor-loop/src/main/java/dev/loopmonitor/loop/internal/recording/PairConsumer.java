package dev.loopmonitor.loop.internal.recording;

/** Takes the start and the length of a stretch of time. */
@FunctionalInterface
public interface PairConsumer {

	void accept(long startNanos, long lengthNanos);

}
