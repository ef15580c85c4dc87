package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.List;

/**
 * An entry in a tool's ranking.
 *
 * @param frame its class and method, and the line if the tool gives one
 * @param cause what the thread did, or nothing for a peer
 * @param routes the routes that the tool gives
 * @param seconds its time on loop threads
 */
record Line(String frame, String cause, List<String> routes, double seconds) {

	boolean blocks() {
		return List.of("io", "waiting", "lock").contains(this.cause);
	}

}
