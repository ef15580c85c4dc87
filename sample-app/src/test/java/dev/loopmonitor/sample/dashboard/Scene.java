package dev.loopmonitor.sample.dashboard;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The page's data for a state that a real server cannot be put in at will. It starts as
 * one group of idle loops.
 */
final class Scene {

	private static final Instant NOW = Instant.parse("2026-03-01T10:00:00Z");

	private final ObjectNode data = (ObjectNode) JsonMapper.shared().readTree("""
			{ "application": "shop",
			  "history": { "intervalSeconds": 2, "limits": [0.001, 0.01, 0.1, 1, 10], "capacity": 450,
			    "cursor": "", "whole": true, "points": [] },
			  "report": { "since": "2026-03-01T09:00:00Z", "at": "2026-03-01T10:00:00Z", "thresholdSeconds": 0.05,
			    "groups": [ { "name": "web", "mode": "spans", "transport": "epoll", "loops": [] } ],
			    "stalls": [], "culprits": [], "unwatched": [], "dropped": {}, "errors": {} } }""");

	private final int loops;

	Scene(int loops) {
		this.loops = loops;
		for (int i = 1; i <= loops; i++) {
			add("/report/groups/0/loops", Map.of("name", "web-" + i, "busyRatio", 0.01, "blockedRatio", 0, "lagSeconds",
					0.001, "pendingTasks", 0));
		}
		set("/report", "profile", idleProfile(300));
		set("/report", "totalProfile", idleProfile(3600));
	}

	private Map<String, Object> idleProfile(int seconds) {
		return Map.of("from", NOW.minusSeconds(seconds).toString(), "to", NOW.toString(), "loopSeconds",
				seconds * this.loops, "busySeconds", 0, "computingSeconds", 0, "blockedSeconds", 0, "gcSeconds", 0,
				"starvedSeconds", 0, "hotspots", List.of(), "routes", List.of());
	}

	Scene withoutProfile() {
		return set("/report", "profile", null).set("/report", "totalProfile", null);
	}

	/** Adds a recent hot spot, which must be no larger than those before it. */
	Scene hotSpot(String frame, String cause, double seconds) {
		add("/report/profile/hotspots",
				Map.of("id", id(frame), "frame", frame, "cause", cause, "operation", "java.net.Socket.read", "routes",
						List.of("GET /price/{id}"), "seconds", seconds, "marginSeconds", seconds / 10, "samples",
						(int) (seconds * 10), "application", true, "advice", "Advice on " + cause + "."));
		return this;
	}

	static String id(String frame) {
		return "c" + Integer.toHexString(frame.hashCode());
	}

	Scene set(String path, String name, Object value) {
		this.data.withObject(path).set(name, JsonMapper.shared().valueToTree(value));
		return this;
	}

	Scene loop(int number, String name, Object value) {
		return set("/report/groups/0/loops/" + (number - 1), name, value);
	}

	/** Adds a stall, which is open if it ended 0 seconds ago, and its culprit if any. */
	Scene stall(int loop, double seconds, int endedAgo, String cause, String frame) {
		ObjectNode stall = add("/report/stalls",
				Map.of("sequence", this.data.at("/report/stalls").size(), "group", "web", "loop", "web-" + loop,
						"start", NOW.minusMillis((long) ((seconds + endedAgo) * 1000)).toString(), "seconds", seconds,
						"open", endedAgo == 0, "cause", cause, "advice", "Advice on " + cause + "."));
		if (frame != null) {
			String id = id(frame);
			stall.put("frame", frame).put("culprit", id);
			if (!this.data.at("/report/culprits").findValuesAsString("id").contains(id)) {
				add("/report/culprits", Map.of("id", id, "frame", frame, "cause", cause, "count", 1, "totalSeconds",
						seconds, "maxSeconds", seconds, "lastSeen", NOW.toString(), "report", "Report on " + frame));
			}
		}
		return this;
	}

	Scene point(int endedAgo, double elapsed, double... seconds) {
		add("/history/points", Map.of("to", NOW.minusSeconds(endedAgo).toString(), "elapsedSeconds", elapsed, "groups",
				List.of(Map.of("name", "web", "loops", this.loops, "seconds", seconds))));
		return this;
	}

	/**
	 * Adds to the last point a sum of stalls, the last of which ended 0.4 s before it.
	 */
	Scene summed(String cause, String frame, int count, double seconds) {
		Instant to = Instant.parse(lastPoint().get("to").asString()).minusMillis(400);
		String from = to.minusMillis((long) (seconds * 1000)).toString();
		Map<String, Object> sum = new HashMap<>(
				Map.of("group", "web", "cause", cause, "count", count, "seconds", seconds, "from", from, "to",
						to.toString(), "longest", Map.of("sequence", 999, "start", from, "seconds", seconds / count)));
		if (frame != null) {
			sum.putAll(Map.of("frame", frame, "culprit", id(frame)));
		}
		lastPoint().withArray("stalls").addPOJO(sum);
		return this;
	}

	/** Gives the last point a hot spot. */
	Scene gained(String frame, String cause, double seconds) {
		Instant to = Instant.parse(lastPoint().get("to").asString());
		lastPoint().putPOJO("profile", Map.of("from", to.minusSeconds(2).toString(), "to", to.toString(), "hotspots",
				List.of(Map.of("id", id(frame), "frame", frame, "cause", cause, "seconds", seconds))));
		return this;
	}

	private ObjectNode lastPoint() {
		return this.data.withObject("/history/points/" + (this.data.at("/history/points").size() - 1));
	}

	/** Moves the time of the answer on. */
	Scene later(int seconds) {
		return set("/report", "at", NOW.plusSeconds(seconds).toString());
	}

	/** Adds a timed group with one loop, which is idle in every point so far. */
	Scene idleGroup(String name) {
		add("/report/groups", Map.of("name", name, "mode", "spans", "loops",
				List.of(Map.of("name", name + "-1", "busyRatio", 0, "blockedRatio", 0, "lagSeconds", 0))));
		for (int i = 0; i < this.data.at("/history/points").size(); i++) {
			add("/history/points/" + i + "/groups", Map.of("name", name, "loops", 1, "seconds", new double[6]));
		}
		return this;
	}

	/** Makes the first group a scheduler. */
	Scene scheduler() {
		return set("/report/groups/0", "kind", "scheduler").set("/report", "computingThresholdSeconds", 1);
	}

	Scene fullPool(String frame) {
		return set("/report", "pools",
				List.of(Map.of("name", "boundedElastic", "threadsInUse", 20, "maxThreads", 20, "full", true,
						"waitingTasks", 7, "longestWaitSeconds", 3, "holders",
						List.of(Map.of("frame", frame, "share", 0.9)))));
	}

	Scene unwatched(String name) {
		add("/report/unwatched", Map.of("name", name, "count", 2, "threads", List.of(name + "-1", name + "-2"),
				"reason", "Others made them.", "advice", "Pass them to the monitor."));
		return this;
	}

	private ObjectNode add(String path, Map<String, Object> fields) {
		ObjectNode node = JsonMapper.shared().valueToTree(fields);
		((ArrayNode) this.data.at(path)).add(node);
		return node;
	}

	String json() {
		return this.data.toString();
	}

}
