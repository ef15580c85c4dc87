package dev.loopmonitor.autoconfigure.dashboard;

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
		return Map.of("to", point.to().toString(), "elapsedSeconds", point.elapsedSeconds(), "groups",
				point.groups().stream().map(HistoryJson::group).toList());
	}

	private static Map<String, Object> group(Point.Group group) {
		return Map.of("name", group.name(), "kind", group.kind().label(), "loops", group.loops(), "seconds",
				group.seconds());
	}

}
