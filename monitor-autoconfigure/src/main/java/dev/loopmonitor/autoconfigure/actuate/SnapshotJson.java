package dev.loopmonitor.autoconfigure.actuate;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import dev.loopmonitor.loop.snapshot.Unwatched;
import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.LockOwner;
import dev.loopmonitor.loop.stall.RouteTime;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * Lays a snapshot out as maps, lists, text and numbers, so that the application's JSON
 * settings can change neither the names nor the form of a time.
 */
final class SnapshotJson {

	private SnapshotJson() {
	}

	static Map<String, Object> of(MonitorSnapshot snapshot) {
		return new Fields().put("since", snapshot.since())
			.put("at", snapshot.at())
			.put("thresholdSeconds", snapshot.stallThreshold())
			.put("computingThresholdSeconds", snapshot.computingThreshold())
			.put("groups", each(snapshot.groups(), SnapshotJson::group))
			.put("stalls", each(snapshot.stalls(), SnapshotJson::stall))
			.put("culprits", each(snapshot.culprits(), SnapshotJson::culprit))
			.put("profile", profile(snapshot.profile()))
			.put("totalProfile", profile(snapshot.totalProfile()))
			.put("profileRate", snapshot.profileRate())
			.put("overrideUntil", snapshot.overrideUntil())
			.put("pools", each(snapshot.pools(), SnapshotJson::pool))
			.put("unwatched", each(snapshot.unwatched(), SnapshotJson::unwatched))
			.put("dropped", snapshot.dropped())
			.put("errors", snapshot.errors())
			.put("watchdogSilenceSeconds", snapshot.watchdogSilence()).map;
	}

	private static Fields group(GroupSnapshot group) {
		GroupSnapshot.Interval last = group.lastInterval();
		GroupSnapshot.Skew skew = group.skew();
		return new Fields().put("name", group.name())
			.put("kind", group.kind().label())
			.put("mode", group.mode().label())
			.put("transport", group.transport())
			.put("histogram", (group.histogram() != null) ? each(group.histogram(), SnapshotJson::bucket) : null)
			.put("lastInterval", (last != null) ? interval(last) : null)
			.put("loops", each(group.loops(), SnapshotJson::loop))
			.put("skew", (skew != null)
					? new Fields().put("loop", skew.loop()).put("share", skew.share()).put("since", skew.since())
					: null);
	}

	private static Fields interval(GroupSnapshot.Interval interval) {
		return new Fields().put("from", interval.from())
			.put("to", interval.to())
			.put("histogram",
					each(interval.histogram(), (bucket) -> bucket(bucket).put("utilisation", bucket.utilisation())
						.put("intervalUtilisation", bucket.intervalUtilisation())));
	}

	private static Fields bucket(Bucket bucket) {
		return new Fields().put("below", bucket.label()).put("count", bucket.count()).put("seconds", bucket.seconds());
	}

	private static Fields loop(LoopSnapshot loop) {
		return new Fields().put("name", loop.name())
			.put("busyRatio", loop.busyRatio())
			.put("currentSpanSeconds", loop.currentSpan())
			.put("pendingTasks", loop.pendingTasks())
			.put("lagSeconds", loop.lag())
			.put("busySeconds", loop.busy())
			.put("blockedSeconds", loop.blocked())
			.put("blockedRatio", loop.blockedRatio())
			.put("stalledSeconds", loop.stalled());
	}

	private static Fields stall(Stall stall) {
		Fields fields = new Fields().put("sequence", stall.sequence())
			.put("group", stall.group())
			.put("loop", stall.loop())
			.put("start", stall.start())
			.put("seconds", stall.duration())
			.put("cpuSeconds", stall.cpuTime())
			.put("open", stall.open())
			.put("cause", stall.cause().label())
			.put("culprit", stall.culprit())
			.put("frame", stall.frame())
			.put("samples", stall.samples())
			.put("delayedRequests", stall.delayedRequests());
		return evidence(fields, stall, stall.advice());
	}

	private static Fields culprit(Culprit culprit) {
		double named = culprit.total().minus(culprit.estimatedTime()).toNanos();
		Fields fields = new Fields().put("id", culprit.id())
			.put("frame", culprit.frame())
			.put("cause", culprit.cause().label())
			.put("count", culprit.count())
			.put("totalSeconds", culprit.total())
			.put("maxSeconds", culprit.max())
			.put("firstSeen", culprit.firstSeen())
			.put("lastSeen", culprit.lastSeen())
			.put("muted", culprit.muted())
			.put("routes", each(culprit.routes(), (route) -> route(route).put("share", route.time().toNanos() / named)))
			.put("estimatedCount", culprit.estimatedCount())
			.put("estimatedSeconds", culprit.estimatedTime())
			.put("delayedRequests", culprit.delayedRequests())
			.put("worst",
					new Fields().put("sequence", culprit.worst().sequence())
						.put("start", culprit.worst().start())
						.put("loop", culprit.worst().loop())
						.put("seconds", culprit.worst().duration()));
		return evidence(fields, culprit.worst(),
				(culprit.worst().cause() == culprit.cause()) ? culprit.worst().advice() : culprit.cause().advice())
			.put("report", culprit.worst().report());
	}

	private static Fields evidence(Fields fields, Stall stall, String advice) {
		LockOwner owner = stall.lockOwner();
		Fields breakdown = new Fields();
		stall.breakdown().parts().forEach((name, time) -> breakdown.put(name + "Seconds", time));
		return fields.put("operation", stall.operation())
			.put("route", stall.route())
			.put("triggeredBy", stall.triggeredBy())
			.put("traceId", stall.traceId())
			.put("spanId", stall.spanId())
			.put("lockOwner", (owner != null) ? owner.name() : null)
			.put("deadlock", (owner != null) ? owner.deadlock() : null)
			.put("advice", advice)
			.put("breakdown", breakdown)
			.put("acceptsConnections", stall.acceptsConnections())
			.put("stack", stall.stack().isEmpty() ? null : stall.stack())
			.put("lockOwnerStack", (owner != null && !owner.stack().isEmpty()) ? owner.stack() : null);
	}

	private static @Nullable Fields profile(@Nullable Profile profile) {
		if (profile == null) {
			return null;
		}
		return new Fields().put("from", profile.from())
			.put("to", profile.to())
			.put("loopSeconds", profile.loopTime())
			.put("busySeconds", profile.busy())
			.put("computingSeconds", profile.computing())
			.put("blockedSeconds", profile.blocked())
			.put("gcSeconds", profile.gc())
			.put("starvedSeconds", profile.starved())
			.put("unattributedSeconds", profile.unattributed())
			.put("samples", profile.samples())
			.put("hotspots", each(profile.hotspots(), SnapshotJson::hotspot))
			.put("routes",
					each(profile.routes(),
							(route) -> new Fields().put("route", route.route())
								.put("seconds", route.time())
								.put("blockedSeconds", route.blocked())));
	}

	private static Fields hotspot(Hotspot hotspot) {
		return new Fields().put("id", hotspot.id())
			.put("frame", hotspot.frame())
			.put("operation", hotspot.operation())
			.put("cause", hotspot.cause().label())
			.put("routes", hotspot.routes().stream().map(RouteTime::route).toList())
			.put("seconds", hotspot.time())
			.put("marginSeconds", hotspot.margin())
			.put("samples", hotspot.samples())
			.put("application", hotspot.application())
			.put("muted", hotspot.muted())
			.put("advice", hotspot.cause().advice());
	}

	private static Fields route(RouteTime route) {
		return new Fields().put("route", route.route()).put("seconds", route.time());
	}

	private static Fields pool(PoolSnapshot pool) {
		return new Fields().put("name", pool.name())
			.put("maxThreads", pool.maxThreads())
			.put("threadsInUse", pool.threadsInUse())
			.put("full", pool.isFull())
			.put("fullSeconds", pool.fullTime())
			.put("waitingTasks", pool.waitingTasks())
			.put("longestWaitSeconds", pool.longestWait())
			.put("holders",
					each(pool.holders(),
							(holder) -> new Fields().put("frame", holder.frame())
								.put("operation", holder.operation())
								.put("share", holder.share())
								.put("samples", holder.samples())));
	}

	private static Fields unwatched(Unwatched loops) {
		return new Fields().put("name", loops.name())
			.put("count", loops.count())
			.put("threads", loops.threads())
			.put("reason", loops.reason())
			.put("advice", loops.advice());
	}

	private static <T> List<Map<String, Object>> each(List<T> values, Function<T, Fields> layout) {
		return values.stream().map((value) -> layout.apply(value).map).toList();
	}

	private static final class Fields {

		final Map<String, Object> map = new LinkedHashMap<>();

		Fields put(String name, @Nullable Object value) {
			Object plain = value;
			if (value instanceof Duration duration) {
				plain = duration.toNanos() / 1e9;
			}
			else if (value instanceof Instant instant) {
				plain = instant.toString();
			}
			else if (value instanceof Fields fields) {
				plain = fields.map;
			}
			// Actuator's mapper leaves a null out, but writes this as one.
			this.map.put(name, (plain != null) ? plain : Optional.empty());
			return this;
		}

	}

}
