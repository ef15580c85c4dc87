package dev.loopmonitor.loop.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;

import dev.loopmonitor.loop.internal.interval.Time;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.ReportTimer;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.jspecify.annotations.Nullable;

/**
 * All that a monitor is built from.
 *
 * @param histogram the shape of the endpoint's and the meters' histograms
 * @param threshold the length above which a span is a stall
 * @param computingThreshold the same for computing on a scheduler
 * @param applicationPackages whose frames get the blame
 * @param routes maps handlers to routes
 * @param classLoader finds the application's classes
 * @param sampling whether stacks may be taken
 * @param profileWindow how far back the recent profile reaches, or null for no profile
 * @param profileRate the profile's stacks a second
 * @param evidenceFile where to keep the report of a long open stall
 * @param muted the ids of the culprits that are kept out of the log
 * @param bareLogFields whether log entries have their fields without the prefix too
 * @param skewAfter how long a skew must last to be reported
 * @param time the clocks
 * @param timer ends the intervals, or null for a real timer
 */
public record MonitorSettings(HistogramOptions histogram, Duration threshold, Duration computingThreshold,
		List<String> applicationPackages, RouteResolver routes, @Nullable ClassLoader classLoader, boolean sampling,
		@Nullable Duration profileWindow, int profileRate, @Nullable Path evidenceFile, Set<String> muted,
		boolean bareLogFields, Duration skewAfter, Time time, @Nullable ReportTimer timer) {

}
