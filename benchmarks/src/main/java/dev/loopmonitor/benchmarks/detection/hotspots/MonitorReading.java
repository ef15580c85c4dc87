package dev.loopmonitor.benchmarks.detection.hotspots;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.benchmarks.harness.Http;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * What the monitor's endpoint says at one moment.
 *
 * @param hotspots the recent profile's hot spots, by id and cause
 * @param blockedSeconds the blocked time of each loop that has one, by name
 */
record MonitorReading(Map<String, Line> hotspots, Map<String, Double> blockedSeconds) {

	static final MonitorReading NONE = new MonitorReading(Map.of(), Map.of());

	static MonitorReading from(int port) throws IOException {
		JsonNode json = JsonMapper.shared().readTree(Http.get(port, "/actuator/loopmonitor"));
		Map<String, Line> hotspots = new HashMap<>();
		for (JsonNode hotspot : json.required("profile").required("hotspots")) {
			String cause = hotspot.required("cause").asString();
			hotspots.put(hotspot.required("id").asString() + " " + cause,
					new Line(hotspot.required("frame").asString(), cause,
							hotspot.required("routes").valueStream().map(JsonNode::asString).toList(),
							hotspot.required("seconds").asDouble()));
		}
		Map<String, Double> blocked = new HashMap<>();
		for (JsonNode group : json.required("groups")) {
			for (JsonNode loop : group.required("loops")) {
				if (loop.hasNonNull("blockedSeconds")) {
					blocked.put(group.required("name").asString() + " " + loop.required("name").asString(),
							loop.required("blockedSeconds").asDouble());
				}
			}
		}
		if (blocked.isEmpty()) {
			throw new IOException("The monitor gives no loop's blocked time.");
		}
		return new MonitorReading(hotspots, blocked);
	}

	/** Returns the hot spots that have grown, each with its growth. */
	List<Line> linesSince(MonitorReading earlier) {
		return this.hotspots.entrySet().stream().map((hotspot) -> {
			Line now = hotspot.getValue();
			Line before = earlier.hotspots.get(hotspot.getKey());
			return new Line(now.frame(), now.cause(), now.routes(),
					now.seconds() - ((before != null) ? before.seconds() : 0));
		}).filter((line) -> line.seconds() > 0).toList();
	}

	List<Double> blockedSince(MonitorReading earlier) {
		return this.blockedSeconds.entrySet()
			.stream()
			.map((loop) -> loop.getValue() - earlier.blockedSeconds.getOrDefault(loop.getKey(), 0.0))
			.toList();
	}

}
