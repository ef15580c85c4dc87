package dev.loopmonitor.loop.report;

import java.time.Duration;

/**
 * Decides when an interval ends. The monitor builds each report and calls its listener
 * inside the task that it hands to this timer, so a test can keep the task and run it at
 * will.
 *
 * @see ManualTime
 */
@FunctionalInterface
public interface ReportTimer {

	/**
	 * Runs the task after each interval until the result is closed. Never on an event
	 * loop, and never twice at once. A skipped run loses nothing: the next report covers
	 * both intervals.
	 */
	Subscription every(Duration interval, Runnable task);

}
