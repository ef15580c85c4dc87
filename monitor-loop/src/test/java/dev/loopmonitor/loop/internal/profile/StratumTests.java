package dev.loopmonitor.loop.internal.profile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.stack.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class StratumTests {

	private static final long MILLI = 1_000_000;

	@ParameterizedTest
	@CsvSource({ "10, 1000", "8, 1000", "1, 167" })
	void foundStacksMakeUpForAFewLostOnesButNotForMost(int foundOfTen, long millis) {
		Stratum blocked = new Stratum(true);
		for (int i = 0; i < 10; i++) {
			blocked.look(0, 500 * MILLI, 10);
			ProfileSample sample = new ProfileSample(null, 0, Activity.IO, null, 100 * MILLI);
			sample.trace = (i < foundOfTen) ? new Trace(List.of(), false, List.of()) : null;
			blocked.add(sample);
		}
		AtomicLong shared = new AtomicLong();
		blocked.share(1000 * MILLI, 1000 * MILLI, (sample, nanos) -> shared.addAndGet(nanos));
		assertThat(Math.round(shared.get() / 1e6)).isEqualTo(millis);
	}

	@Test
	void lostStacksGoToTheLineOfTheirOwnRouteAndCauseOnly() {
		Stratum blocked = new Stratum(true);
		add(blocked, "GET /write", Activity.IO, 1, 3);
		add(blocked, "GET /query", Activity.IO, 1, 0);
		add(blocked, "GET /write", Activity.WAITING, 0, 3);
		add(blocked, "GET /other", Activity.IO, 0, 2);
		Map<String, Long> millis = new HashMap<>();
		blocked.share(600 * MILLI, 1000 * MILLI, (sample, nanos) -> millis.put(sample.route(), nanos / MILLI));
		assertThat(millis).isEqualTo(Map.of("GET /write", 400L, "GET /query", 100L));
	}

	private static void add(Stratum stratum, String route, Activity activity, int found, int lost) {
		for (int i = 0; i < found + lost; i++) {
			stratum.look(0, 500 * MILLI, 10);
			ProfileSample sample = new ProfileSample(null, 0, activity, RouteStratumTests.request(route), 100 * MILLI);
			sample.trace = (i < found) ? new Trace(List.of(), false, List.of()) : null;
			stratum.add(sample);
		}
	}

}
