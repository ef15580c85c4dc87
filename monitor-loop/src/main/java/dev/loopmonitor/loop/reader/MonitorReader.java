package dev.loopmonitor.loop.reader;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import dev.loopmonitor.loop.stall.Attribution;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteTime;

/**
 * A live view of a monitor, for code that needs single figures and not a whole snapshot.
 * Get it from {@code LoopMonitor.reader}; do not implement it or its parts. Any thread
 * but an event loop's may call it. Reading resets nothing, and no total falls.
 *
 * @since 0.2.0
 */
public interface MonitorReader {

	/** Returns the watched groups. Each stays the same instance while it is listed. */
	List<? extends GroupReader> groups();

	/** Returns the latest reading of each pool for blocking work. */
	List<PoolSnapshot> pools();

	/** Returns the culprits that have a series of their own, oldest first. */
	List<? extends CulpritSeries> culprits();

	/** Returns the time lost to all other culprits with this cause. */
	long otherCulpritsNanos(Cause cause);

	/** Returns the hot spots that have a series of their own, oldest first. */
	List<? extends CulpritSeries> hotspots();

	/** Returns the time of the hot spots with this cause that found no series free. */
	long otherHotspotsNanos(Cause cause);

	/**
	 * Returns the routes that have a series of their own, and {@code other} for those
	 * that found none free. Empty if profiling is off.
	 */
	List<? extends RouteSeries> routes();

	/**
	 * Runs a task after a group, a loop, a pool or a series has come, gone or been
	 * relabelled.
	 */
	Subscription onChange(Runnable task);

	/** Returns the monitor's own histogram of every span, which must not be closed. */
	Histogram histogram();

	/** Starts to count spans with other limits, which must ascend. */
	Histogram openHistogram(List<Duration> limits);

	/** Returns what was dropped to stay within a bound, by kind. */
	Map<String, Long> dropped();

	/** Returns the failures of the monitor and its listeners, by kind. */
	Map<String, Long> errors();

	/** Returns the time since the watchdog last finished a round. */
	long watchdogSilenceNanos();

	/** Returns whom a stall with this one stack, innermost frame first, would blame. */
	Attribution attribute(StackTraceElement[] stack, Cause cause);

	/** Tells whether a class is the application's, and not a library's. */
	boolean isApplicationClass(String className);

	/** An exact histogram of each timed group. */
	interface Histogram extends Subscription {

		List<Duration> limits();

		/**
		 * Returns a bucket for each limit and the unbounded one, without utilisations.
		 */
		List<Bucket> buckets(GroupReader group);

	}

	/** The estimated loop time of one route. */
	interface RouteSeries {

		String route();

		long nanos();

		long blockedNanos();

	}

	/** The time of one culprit, or of one hot spot. */
	interface CulpritSeries {

		String id();

		String frame();

		Cause cause();

		/** Returns its time by route, largest first, for the first 4 routes. */
		List<RouteTime> routes();

		long nanos();

	}

}
