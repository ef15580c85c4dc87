package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.service.Service;

/**
 * A profiler in the service's JVM. It is given what a reader who knew the answer would
 * do: only loop threads count, and a stack belongs to its innermost application method.
 */
abstract class Peer {

	private static final String APPLICATION = Service.class.getPackageName() + ".";

	private final Scenario scenario;

	Peer(Scenario scenario) {
		this.scenario = scenario;
	}

	abstract void start() throws Exception;

	/** Ends the recording, and returns the seconds of each method. */
	abstract Map<String, Double> stop() throws Exception;

	final List<Line> lines() throws Exception {
		return stop().entrySet()
			.stream()
			.map((line) -> new Line(line.getKey(), "", List.of(), line.getValue()))
			.toList();
	}

	/**
	 * Finds the method that a stack counts for. Where a library is at fault, its methods
	 * count as the application's.
	 * @param methods the stack, innermost first
	 */
	final Optional<String> owner(String thread, Stream<String> methods) {
		if (!thread.startsWith("reactor-")) {
			return Optional.empty();
		}
		return methods
			.filter((method) -> method.startsWith(APPLICATION)
					|| this.scenario.faults.stream().anyMatch((fault) -> fault.isAt(method)))
			.findFirst();
	}

}
