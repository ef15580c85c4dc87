package dev.loopmonitor.benchmarks.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.benchmarks.soak.Findings.Blocking;
import dev.loopmonitor.benchmarks.soak.Findings.Reported;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** A soak that passes means something only if its ledger sees each kind of mistake. */
class LedgerTests {

	private static final Plant SLEEP = Plant.STALLS.get(0);

	private static final String GUILTY = "planted.Faults.sleep(Faults.java:1)";

	private static final String INNOCENT = "service.Routes.trivial(Routes.java:1)";

	private final List<String> log = new ArrayList<>();

	private final Ledger ledger = new Ledger(this.log::add);

	@ParameterizedTest
	@CsvSource({ "loop-1, WAITING, " + GUILTY + ", POST /soak/case/SLEEP, 1, 1, 0",
			"loop-1, WAITING, " + GUILTY + ", , 1, 0, 0", "loop-1, WAITING, " + GUILTY + ", POST /trivial, 1, 0, 1",
			"loop-1, WAITING, " + INNOCENT + ", , 0, 0, 1", "loop-1, WAITING, , , 0, 0, 0",
			"loop-2, WAITING, " + GUILTY + ", , 0, 0, 1", "loop-2, GC, , , 0, 0, 0",
			"loop-2, GC, , POST /trivial, 0, 0, 1" })
	void judgesAStall(String loop, Cause cause, @Nullable String frame, @Nullable String route, long named, long routed,
			long blamed) {
		this.ledger.planted(SLEEP, "loop-1", 1000, 1130);
		Reported stall = new Reported(loop, 1005, 1125, cause, frame, (route != null) ? List.of(route) : List.of(), 3,
				"");
		this.ledger.judge(new Findings(List.of(stall), List.of(), Map.of()));
		assertThat(List.of(this.ledger.named(), this.ledger.routed(), this.ledger.innocentsBlamed()))
			.containsExactly(named, routed, blamed);
	}

	@ParameterizedTest
	@CsvSource({ GUILTY + ", POST /soak/case/SLEEP, 0", GUILTY + ", POST /soak/case/LOCK, 1",
			INNOCENT + ", POST /trivial, 1" })
	void judgesAHotSpotOnce(String frame, String route, long blamed) {
		Findings findings = new Findings(List.of(), List.of(new Blocking(frame, List.of(route), "")), Map.of());
		this.ledger.judge(findings);
		this.ledger.judge(findings);
		assertThat(this.ledger.innocentsBlamed()).isEqualTo(blamed);
	}

	@Test
	void judgesBlockedTimeByRoute() {
		this.ledger.judge(new Findings(List.of(), List.of(),
				Map.of(SLEEP.route(), 1000L, "POST /quote", 5L, "POST /trivial", 100L)));
		assertThat(this.log).singleElement().asString().contains("INNOCENT BLAMED", "POST /trivial");
	}

}
