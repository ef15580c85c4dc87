package dev.loopmonitor.loop.internal.profile;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.publish.CulpritTotals;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.stall.Cause;

/**
 * The profile of the recent window and since the start. The watchdog writes; not for loop
 * threads.
 */
public final class ProfileHistory {

	/** The window moves on in this many steps. */
	private static final int SLICES = 30;

	private static final int HOTSPOTS_PER_SLICE = 64;

	private static final int HOTSPOTS_SINCE_START = 256;

	private static final int HOTSPOTS_SHOWN = 50;

	/**
	 * Every busy server has hot spots that compute, so they get only some of the series.
	 */
	private static final int SERIES_FOR_COMPUTING = 8;

	/** A hot spot gets a series once it has blocked, or else computed, for this long. */
	private static final long BLOCKED_FOR_SERIES_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

	private static final long COMPUTED_FOR_SERIES_NANOS = TimeUnit.SECONDS.toNanos(1);

	private final Deque<Slice> slices = new ArrayDeque<>();

	private final StackMethods methods = new StackMethods();

	private final ProfileTotals sinceStart = new ProfileTotals(HOTSPOTS_SINCE_START);

	private final CulpritTotals series = new CulpritTotals(SERIES_FOR_COMPUTING);

	private final RouteSeriesTable routeSeries = new RouteSeriesTable();

	private final long windowNanos;

	private final Set<String> muted;

	private final HotspotNotices notices;

	private final SelfHealth health;

	private final Runnable onNewSeries;

	private final long startedAt;

	private long updatedAt;

	public ProfileHistory(Duration window, Set<String> muted, MonitorLog log, Runnable onNewSeries, long now) {
		this.windowNanos = window.toNanos();
		this.muted = muted;
		this.notices = new HotspotNotices(muted, log::hotspot, () -> log.health().dropped(Drop.LOG_ENTRIES, 1));
		this.health = log.health();
		this.onNewSeries = onNewSeries;
		this.startedAt = now;
		this.updatedAt = now;
	}

	/** Takes an interval that has just ended. */
	synchronized void add(long now, long elapsedNanos, long loopNanos, LoopTime time, List<ProfileShare> shares) {
		long sliceNanos = this.windowNanos / SLICES;
		if (this.slices.isEmpty() || this.updatedAt - this.slices.getLast().start >= sliceNanos) {
			this.slices.addLast(new Slice(this.updatedAt, new ProfileTotals(HOTSPOTS_PER_SLICE),
					new CollapsedStacks(this.methods)));
		}
		while (this.slices.size() > 1 && now - this.slices.getFirst().start > this.windowNanos + sliceNanos) {
			this.slices.removeFirst().stacks.release();
		}
		this.updatedAt = now;
		Slice slice = this.slices.getLast();
		slice.totals.add(loopNanos, time);
		this.sinceStart.add(loopNanos, time);
		// A sample of a state for which no time was measured shows nothing.
		List<ProfileShare> telling = shares.stream().filter((share) -> share.nanos() > 0).toList();
		for (ProfileShare share : telling) {
			this.health.dropped(Drop.HOTSPOTS, (slice.totals.add(share) ? 1 : 0) + (addSinceStart(share) ? 1 : 0));
			this.health.dropped(Drop.PROFILE_STACKS, slice.stacks.add(share) ? 0 : 1);
		}
		this.notices.add(now, elapsedNanos, telling);
	}

	/** Takes the time by route of the interval that was added last. */
	synchronized void addRoutes(List<RouteShare> shares) {
		for (RouteShare share : shares) {
			if (share.nanos() > 0) {
				this.health.dropped(Drop.ROUTES, (this.slices.getLast().totals.routes.add(share) ? 1 : 0)
						+ (this.sinceStart.routes.add(share) ? 1 : 0));
				if (this.routeSeries.add(share, this.sinceStart.routes.of(share.route()))) {
					this.onNewSeries.run();
				}
			}
		}
	}

	private boolean addSinceStart(ProfileShare share) {
		boolean evicted = this.sinceStart.add(share);
		HotspotTotals hotspot = this.sinceStart.hotspot(share.culprit());
		long least = (share.culprit().cause() == Cause.CPU) ? COMPUTED_FOR_SERIES_NANOS : BLOCKED_FOR_SERIES_NANOS;
		if (hotspot.isSupported() && hotspot.nanos() >= least
				&& this.series.add(share.culprit(), share.site().route(), hotspot.takeUnmetered())) {
			this.onNewSeries.run();
		}
		return evicted;
	}

	public RouteSeriesTable routeSeries() {
		return this.routeSeries;
	}

	public CulpritTotals series() {
		return this.series;
	}

	/** Returns the recent window, given the date and the ticker's reading now. */
	public synchronized Profile recent(Instant date, long now) {
		long from = this.slices.isEmpty() ? this.startedAt : this.slices.getFirst().start;
		return window().toProfile(date.minusNanos(now - from), date.minusNanos(now - this.updatedAt), HOTSPOTS_SHOWN,
				this.muted);
	}

	public synchronized Profile sinceStart(Instant date, long now) {
		return this.sinceStart.toProfile(date.minusNanos(now - this.startedAt), date.minusNanos(now - this.updatedAt),
				HOTSPOTS_SHOWN, this.muted);
	}

	public synchronized String collapsedStacks() {
		return CollapsedStacks.text(this.slices.stream().map(Slice::stacks).toList(), window().time());
	}

	private ProfileTotals window() {
		ProfileTotals window = new ProfileTotals(Integer.MAX_VALUE);
		this.slices.forEach((slice) -> window.addAll(slice.totals));
		return window;
	}

	private record Slice(long start, ProfileTotals totals, CollapsedStacks stacks) {

	}

}
