package dev.loopmonitor.benchmarks.detection.hotspots;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import dev.loopmonitor.benchmarks.harness.Postgres;
import dev.loopmonitor.benchmarks.service.frequent.ShortCalls;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** The starter, at its defaults, in an application that queries a real PostgreSQL. */
@Tag("external")
class JdbcHotspotTests {

	private static final int SECONDS = 8;

	@Test
	void aShortQueryOnALoopIsTheFirstHotSpot() throws Exception {
		Path source = Path.of("src/main/java", ShortCalls.class.getName().replace('.', '/') + ".java");
		int line = Files.readAllLines(source).stream().map(String::strip).toList().indexOf("statement.execute();") + 1;
		try (Postgres database = new Postgres();
				Trial trial = new Trial(Scenario.QUERY_20, Profiler.MONITOR, Path.of(System.getProperty("java.home")),
						database)) {
			trial.warmUp();
			Result result = Trial.measure(List.of(trial), SECONDS).get(0);
			assertThat(result.ranking()).as(Tables.evidence(result)).first().satisfies((first) -> {
				assertThat(first.frame())
					.isEqualTo(ShortCalls.class.getName() + ".query(ShortCalls.java:" + line + ")");
				assertThat(first.cause()).isEqualTo("io");
				assertThat(first.routes()).containsExactly("GET /query/{millis}");
			});
		}
	}

}
