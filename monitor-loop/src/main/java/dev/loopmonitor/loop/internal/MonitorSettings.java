package dev.loopmonitor.loop.internal;

import java.time.Duration;
import java.util.Set;

import dev.loopmonitor.loop.internal.interval.Time;
import dev.loopmonitor.loop.internal.watchdog.Watchdog;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.ReportTimer;
import org.jspecify.annotations.Nullable;

/**
 * All that a monitor is built from.
 *
 * @param histogram the shape of the endpoint's and the meters' histograms
 * @param watchdog what the watchdog needs
 * @param muted the ids of the culprits that are kept out of the log
 * @param skewAfter how long a skew must last to be reported
 * @param time the clocks
 * @param timer ends the intervals, or null for a real timer
 */
public record MonitorSettings(HistogramOptions histogram, Watchdog.Settings watchdog, Set<String> muted,
		Duration skewAfter, Time time, @Nullable ReportTimer timer) {
}
