package dev.loopmonitor.loop.profile;

import java.time.Duration;
import java.util.List;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteTime;
import org.jspecify.annotations.Nullable;

/**
 * One method that takes loop time for one cause, in spans of any length. Immutable.
 *
 * @param id the same as that of a culprit with this method and cause
 * @param frame the method's line with the most time
 * @param operation the library method that the line calls
 * @param cause what the thread was doing: computing, waiting, on a lock, in I/O or
 * loading classes
 * @param application whether the line is the application's, and not a library's
 * @param routes the known routes that led to it, largest first, up to 8
 * @param time its estimated loop time
 * @param margin how far that estimate may be off: the 95% interval of the sampling, and
 * 5% for the measured total
 * @param samples how many samples show it
 * @param muted whether it is kept out of the log
 * @since 0.2.0
 */
public record Hotspot(String id, String frame, @Nullable String operation, Cause cause, boolean application,
		List<RouteTime> routes, Duration time, Duration margin, long samples, boolean muted) {

	public Hotspot {
		routes = List.copyOf(routes);
	}

}
