package dev.loopmonitor.loop.internal.interval;

/** Builds one listener's reports, each of which starts where the last one ended. */
public interface Reporter<R> {

	R next();

	void close();

}
