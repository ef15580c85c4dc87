package dev.loopmonitor.loop.internal.profile;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.stall.Cause;

/** The measured time and the hot spots of one period, summed. Guarded by the history. */
final class ProfileTotals {

	final RouteTotals routes;

	private final Map<String, HotspotTotals> hotspots = new HashMap<>();

	private final int capacity;

	private LoopTime time = LoopTime.NONE;

	private long loopNanos;

	private long samples;

	/** Takes how many hot spots, and how many routes, to keep. */
	ProfileTotals(int capacity) {
		this.capacity = capacity;
		this.routes = new RouteTotals(capacity);
	}

	void add(long loopNanos, LoopTime time) {
		this.loopNanos += loopNanos;
		this.time = this.time.plus(time);
	}

	/**
	 * Returns true if the smallest hot spot had to make room. Its time is then
	 * unattributed.
	 */
	boolean add(ProfileShare share) {
		boolean full = this.hotspots.size() >= this.capacity && !this.hotspots.containsKey(share.culprit().id());
		if (full) {
			this.hotspots
				.remove(Collections.min(this.hotspots.values(), Comparator.comparingLong(HotspotTotals::nanos)).culprit
					.id());
		}
		hotspot(share.culprit()).add(share);
		this.samples++;
		return full;
	}

	void addAll(ProfileTotals other) {
		add(other.loopNanos, other.time);
		other.hotspots.values().forEach((hotspot) -> hotspot(hotspot.culprit).addAll(hotspot));
		this.routes.addAll(other.routes);
		this.samples += other.samples;
	}

	HotspotTotals hotspot(CulpritKey culprit) {
		return this.hotspots.computeIfAbsent(culprit.id(), (id) -> new HotspotTotals(culprit));
	}

	LoopTime time() {
		return this.time;
	}

	Profile toProfile(Instant from, Instant to, int most, Set<String> muted) {
		List<HotspotTotals> ranked = this.hotspots.values()
			.stream()
			.filter(HotspotTotals::isSupported)
			.sorted(Comparator.comparingLong(HotspotTotals::nanos)
				.reversed()
				.thenComparing((hotspot) -> hotspot.culprit.id()))
			.limit(most)
			.toList();

		List<Hotspot> hotspots = new ArrayList<>();
		for (HotspotTotals hotspot : ranked) {
			Cause cause = hotspot.culprit.cause();

			hotspots.add(hotspot.toHotspot(
					(cause == Cause.CPU || cause == Cause.CLASS_LOADING) ? this.time.computing() : this.time.blocked(),
					muted.contains(hotspot.culprit.id())));
		}
		boolean measured = this.time.measured();
		return new Profile(from, to, Duration.ofNanos(Math.max(this.loopNanos, this.time.busy())),
				Duration.ofNanos(this.time.busy()), Duration.ofNanos(this.time.computing()),
				measured ? Duration.ofNanos(this.time.blocked()) : null, Duration.ofNanos(this.time.gc()),
				measured ? Duration.ofNanos(this.time.starved()) : null, this.samples, hotspots,
				this.routes.list(measured));
	}

}
