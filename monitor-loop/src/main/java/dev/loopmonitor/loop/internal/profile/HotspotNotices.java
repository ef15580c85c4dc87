package dev.loopmonitor.loop.internal.profile;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.internal.text.Report;
import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteTime;

/**
 * Gives a line that keeps loops blocked one log entry a minute. Stalls have entries of
 * their own, so only shorter spans count. Confined to the watchdog.
 */
final class HotspotNotices {

	private static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(10);

	/** This much in a window is 20 ms a second, or 2% of one loop. */
	private static final long NOTICEABLE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

	/** A shorter burst gives no rate that is worth reading. */
	private static final long MIN_SPAN_NANOS = TimeUnit.SECONDS.toNanos(3);

	private static final int MIN_SAMPLES = 5;

	private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);

	private static final int MAX_ENTRIES_A_MINUTE = 20;

	private final Deque<Blocked> window = new ArrayDeque<>();

	private final Map<String, Long> loggedAt = new HashMap<>();

	private final Set<String> muted;

	private final Runnable onDropped;

	private final BiConsumer<String, Map<String, Object>> log;

	HotspotNotices(Set<String> muted, BiConsumer<String, Map<String, Object>> log, Runnable onDropped) {
		this.onDropped = onDropped;
		this.muted = muted;
		this.log = log;
	}

	void add(long now, long elapsedNanos, List<ProfileShare> shares) {
		// Only this interval's samples keep their stacks, which are most of their size.
		Map<String, ProfileShare> latest = new HashMap<>();
		for (ProfileShare share : shares) {
			Cause cause = share.culprit().cause();
			if (cause != Cause.CPU && cause != Cause.CLASS_LOADING && !share.inStall()
					&& !this.muted.contains(share.culprit().id())) {
				this.window.addLast(new Blocked(share.withoutStack(), now - elapsedNanos));
				latest.put(share.culprit().id(), share);
			}
		}
		this.window.removeIf((blocked) -> now - blocked.from > WINDOW_NANOS);
		this.loggedAt.values().removeIf((at) -> now - at >= QUIET_NANOS);
		Map<String, List<Blocked>> byId = this.window.stream()
			.collect(Collectors.groupingBy((blocked) -> blocked.share.culprit().id()));
		latest.forEach((id, share) -> {
			List<Blocked> samples = byId.get(id);
			if (samples == null) {
				// The interval was longer than the window.
				return;
			}
			Blocked first = samples.get(0);
			Blocked last = samples.get(samples.size() - 1);
			HotspotTotals totals = new HotspotTotals(first.share.culprit());
			samples.forEach((blocked) -> totals.add(blocked.share));
			if (totals.nanos() >= NOTICEABLE_NANOS && totals.samples() >= MIN_SAMPLES
					&& last.from + elapsedNanos - first.from >= MIN_SPAN_NANOS && !this.loggedAt.containsKey(id)) {
				if (this.loggedAt.size() >= MAX_ENTRIES_A_MINUTE) {
					this.onDropped.run();
					return;
				}
				this.loggedAt.put(id, now);
				write(totals.toHotspot(0, false), share, now - first.from);
			}
		});
	}

	private void write(Hotspot hotspot, ProfileShare latest, long periodNanos) {
		long millisPerSecond = Math.round(1e3 * hotspot.time().toNanos() / periodNanos);
		String routes = hotspot.routes().stream().map(RouteTime::route).collect(Collectors.joining(", "));
		Report text = new Report(latest.kind().title() + "s are blocked for " + millisPerSecond + " ms a second ("
				+ hotspot.cause().label() + ") at " + hotspot.frame() + " [culprit " + hotspot.id() + "]");
		text.field("Route", routes.isEmpty() ? null : routes);
		text.field("Calling", hotspot.operation());
		text.field("Advice", hotspot.cause().advice());
		text.stack("Stack", latest.stack());
		Map<String, Object> fields = new LinkedHashMap<>();
		fields.put("cause", hotspot.cause().label());
		fields.put("culprit", hotspot.id());
		fields.put("frame", hotspot.frame());
		fields.compute("operation", (key, none) -> hotspot.operation());
		fields.compute("route", (key, none) -> routes.isEmpty() ? null : routes);
		fields.put("blockedMillisPerSecond", millisPerSecond);
		this.log.accept(text.toString(), fields);
	}

	/** A sample, and the start of its interval. */
	private record Blocked(ProfileShare share, long from) {

	}

}
