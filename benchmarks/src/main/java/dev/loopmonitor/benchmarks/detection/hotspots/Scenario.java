package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.List;

import dev.loopmonitor.benchmarks.detection.hotspots.Load.Paced;
import dev.loopmonitor.benchmarks.detection.hotspots.Load.Saturating;
import dev.loopmonitor.benchmarks.service.frequent.LibraryWork;

/** A case: its load, and the faults in it. An innocent case has none. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
enum Scenario {

	QUERY_1("JDBC query, 1 ms", tenth("/query/1"), Fault.QUERY),

	QUERY_3("JDBC query, 3 ms", tenth("/query/3"), Fault.QUERY),

	QUERY_20("JDBC query, 20 ms", tenth("/query/20"), Fault.QUERY),

	SLEEP("Sleep, 3 ms", tenth("/sleep/3"), Fault.SLEEP),

	LOCK("Contended `synchronized`", tenth("/lock"), Fault.LOCK),

	WRITE("Synced file write", tenth("/write"), Fault.WRITE),

	COMPUTE("Hashing, 3 ms", tenth("/compute/3"), Fault.COMPUTE),

	THREE("Query, hashing and sleep at once",
			List.of(new Paced("/query/3", 0.15), new Paced("/compute/3", 0.10), new Paced("/sleep/3", 0.05)),
			Fault.QUERY, Fault.COMPUTE, Fault.SLEEP),

	R2DBC("The query over R2DBC", tenth("/r2dbc/3")),

	ELASTIC("The query on `boundedElastic`", tenth("/elastic/3")),

	SATURATED_32("The query, 32 connections", saturating("/query/3", 32), Fault.QUERY),

	SATURATED_256("The query, 256 connections", saturating("/query/3", 256), Fault.QUERY),

	ROUTES("10,000 routes", saturating("/service" + LibraryWork.ROUTES + "/x", 64), Fault.ROUTING),

	STREAM("A stream of 400,000 rows", saturating("/stream", 1), Fault.STREAMING),

	ONE_CPU("Healthy, saturated on 1 CPU", saturating("/trivial", 256));

	final String title;

	final List<Load> loads;

	final List<Fault> faults;

	Scenario(String title, List<Load> loads, Fault... faults) {
		this.title = title;
		this.loads = loads;
		this.faults = List.of(faults);
	}

	private static List<Load> tenth(String path) {
		return List.of(new Paced(path, 0.1));
	}

	private static List<Load> saturating(String path, int connections) {
		return List.of(new Saturating(path, connections));
	}

	/** Tells whether the case needs the machine to itself. */
	boolean saturates() {
		return this.loads.get(0) instanceof Saturating;
	}

	boolean blocks() {
		return this.faults.stream().anyMatch(Fault::blocks);
	}

}
