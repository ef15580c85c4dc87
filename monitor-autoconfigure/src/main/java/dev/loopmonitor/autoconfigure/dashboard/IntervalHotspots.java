package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.LoopReader;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * Finds an interval's hot spots as the difference between two readings of the profile.
 * Confined to the history's listener.
 */
final class IntervalHotspots {

	static final int MAX_KEPT = 5;

	/** Until the loops have been busy for this long, no snapshot is worth its cost. */
	private static final long LEAST_BUSY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

	private final LongSupplier busyNanos;

	private final Supplier<MonitorSnapshot> snapshots;

	private Map<String, Hotspot> recent = Map.of();

	private Map<String, Hotspot> total = Map.of();

	/** Where the last interval's reading ended, or null if it took none. */
	private @Nullable Instant readUpTo;

	private long busyMark;

	private boolean wasBusy;

	private boolean profileOff;

	IntervalHotspots(LoopMonitor monitor) {
		this(() -> busyNanos(monitor), monitor::snapshot);
	}

	IntervalHotspots(LongSupplier busyNanos, Supplier<MonitorSnapshot> snapshots) {
		this.busyNanos = busyNanos;
		this.snapshots = snapshots;
	}

	// An idle application runs this too seldom to compile it, and a stream is then dear.
	private static long busyNanos(LoopMonitor monitor) {
		long sum = 0;
		for (GroupReader group : monitor.reader().groups()) {
			if (group.isTimed()) {
				for (LoopReader loop : group.loops()) {
					sum += loop.busyNanos();
				}
			}
		}
		return sum;
	}

	/** Returns what the hot spots have gained, or null if none has. */
	Point.@Nullable Hotspots take(Instant intervalStart) {
		if (this.profileOff || !isDue()) {
			this.readUpTo = null;
			return null;
		}
		MonitorSnapshot snapshot = this.snapshots.get();
		Profile recentNow = snapshot.profile();
		Profile totalNow = snapshot.totalProfile();
		if (recentNow == null || totalNow == null) {
			this.profileOff = true;
			return null;
		}
		Map<String, Hotspot> totals = byId(totalNow);
		List<Point.HotspotGain> gains = recentNow.hotspots()
			.stream()
			.map((spot) -> new Point.HotspotGain(spot.id(), spot.frame(), spot.cause(), gain(spot, totals)))
			.filter((gain) -> gain.seconds() > 0)
			.sorted(Comparator.comparingDouble(Point.HotspotGain::seconds).reversed())
			.limit(MAX_KEPT)
			.toList();
		Instant from = (this.readUpTo != null) ? this.readUpTo : intervalStart;
		this.readUpTo = recentNow.to();
		this.recent = byId(recentNow);
		this.total = totals;
		return gains.isEmpty() ? null : new Point.Hotspots(from, recentNow.to(), gains);
	}

	/** The profile is up to a second behind, so it is read once more after work ends. */
	private boolean isDue() {
		long now = this.busyNanos.getAsLong();
		boolean busy = Math.abs(now - this.busyMark) >= LEAST_BUSY_NANOS;
		boolean due = busy || this.wasBusy;
		this.wasBusy = busy;
		if (busy) {
			this.busyMark = now;
		}
		return due;
	}

	/**
	 * The total since the start only grows, but a line that is new can be too small for
	 * its list. The recent window lists such a line, but also loses time as it moves on.
	 */
	private double gain(Hotspot spot, Map<String, Hotspot> totals) {
		Hotspot totalBefore = this.total.get(spot.id());
		Hotspot totalNow = totals.get(spot.id());
		return (totalBefore != null && totalNow != null) ? seconds(totalNow) - seconds(totalBefore)
				: seconds(spot) - seconds(this.recent.get(spot.id()));
	}

	private static double seconds(@Nullable Hotspot spot) {
		return (spot != null) ? spot.time().toNanos() / 1e9 : 0;
	}

	private static Map<String, Hotspot> byId(Profile profile) {
		Map<String, Hotspot> spots = new HashMap<>();
		profile.hotspots().forEach((spot) -> spots.put(spot.id(), spot));
		return spots;
	}

}
