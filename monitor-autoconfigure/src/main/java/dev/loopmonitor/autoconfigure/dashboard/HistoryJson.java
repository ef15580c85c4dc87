package dev.loopmonitor.autoconfigure.dashboard;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.report.HistogramOptions;
import org.jspecify.annotations.Nullable;

/**
 * Lays the history out as maps, lists, text and numbers, so that the application's JSON
 * settings cannot change what the page reads.
 */
final class HistoryJson {

	private HistoryJson() {
	}

	static Map<String, Object> of(SpanHistory history, @Nullable String cursor) {
		HistogramOptions options = history.options();
		List<Double> limits = options.buckets().stream().map((limit) -> limit.toNanos() / 1e9).toList();
		SpanHistory.Page page = history.read(cursor);
		return Map.of("intervalSeconds", options.interval().toNanos() / 1e9, "limits", limits, "capacity",
				history.capacity(), "cursor", page.cursor(), "whole", page.whole(), "points",
				page.points().stream().map(HistoryJson::point).toList());
	}

	private static Map<String, Object> point(Point point) {
		Map<String, Object> fields = new LinkedHashMap<>();
		fields.put("to", point.to().toString());
		fields.put("elapsedSeconds", point.elapsedSeconds());
		fields.put("groups", point.groups().stream().map(HistoryJson::group).toList());
		if (!point.stalls().sums().isEmpty()) {
			fields.put("stalls", point.stalls().sums().stream().map(HistoryJson::stalls).toList());
			fields.put("omittedStalls", point.stalls().omitted());
		}
		Point.Hotspots hotspots = point.hotspots();
		if (hotspots != null) {
			fields.put("profile", Map.of("from", hotspots.from().toString(), "to", hotspots.to().toString(), "hotspots",
					hotspots.gains().stream().map(HistoryJson::hotspot).toList()));
		}
		return fields;
	}

	private static Map<String, Object> stalls(Point.StallSum sum) {
		Map<String, Object> fields = new LinkedHashMap<>(Map.of("group", sum.group(), "cause", sum.cause().label(),
				"count", sum.count(), "seconds", sum.seconds(), "from", sum.from().toString(), "to",
				sum.to().toString(), "longest", Map.of("sequence", sum.longestSequence(), "start",
						sum.longestStart().toString(), "seconds", sum.longestSeconds())));
		if (sum.culprit() != null) {
			fields.put("culprit", sum.culprit());
		}
		if (sum.frame() != null) {
			fields.put("frame", sum.frame());
		}
		return fields;
	}

	private static Map<String, Object> hotspot(Point.HotspotGain gain) {
		return Map.of("id", gain.id(), "frame", gain.frame(), "cause", gain.cause().label(), "seconds", gain.seconds());
	}

	private static Map<String, Object> group(Point.Group group) {
		return Map.of("name", group.name(), "kind", group.kind().label(), "loops", group.loops(), "seconds",
				group.seconds());
	}

}
