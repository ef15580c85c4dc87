package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class IntervalStallsTests {

	private static final Instant START = Instant.parse("2026-03-01T10:00:00.700Z");

	private final IntervalStalls stalls = new IntervalStalls(Duration.ofSeconds(2));

	private long sequence;

	@BeforeEach
	void startAnInterval() {
		this.stalls.take(START);
	}

	@Test
	void aCulpritsStallsAreSummedAndTheLongestIsNamed() {
		add("a", 100, 250);
		add("a", 1000, 500);
		add("a", 1600, 125);
		add("b", 0, 1000);
		Point.Stalls taken = take();
		assertThat(taken.omitted()).isZero();
		assertThat(taken.sums()).extracting(Point.StallSum::culprit).containsExactly("b", "a");
		assertThat(taken.sums().get(1)).isEqualTo(new Point.StallSum("web", Cause.IO, "a", "line 2", 3, 0.875,
				START.plusMillis(100), START.plusMillis(1725), 2, START.plusMillis(1000), 0.5));
		assertThat(take()).isEqualTo(new Point.Stalls(List.of(), 0));
	}

	@Test
	void stallsThatTouchOtherIntervalsAreNotSummedWithTheRest() {
		add("a", -5000, 5500);
		add("a", -200, 190);
		add("a", 600, 100);
		add("a", 1950, 60);
		assertThat(take().sums()).extracting(Point.StallSum::count).containsExactly(1L, 1L, 1L, 1L);
	}

	@Test
	void theLargestSumsAreKeptAndTheOtherStallsAreCounted() {
		for (int i = 0; i < 500; i++) {
			add("culprit " + i, 0, (i == 20) ? 900 : 60);
		}
		Point.Stalls taken = take();
		assertThat(taken.sums()).hasSize(IntervalStalls.MAX_KEPT)
			.first()
			.returns("culprit 20", Point.StallSum::culprit);
		assertThat(taken.omitted()).isEqualTo(500 - IntervalStalls.MAX_KEPT);
	}

	private void add(String culprit, int startMillis, int millis) {
		this.sequence++;
		this.stalls
			.add(new Stall(this.sequence, "web", "web-1", START.plusMillis(startMillis), Duration.ofMillis(millis),
					false, Cause.IO, null, culprit, "line " + this.sequence, null, null, null, List.of(), 1));
	}

	private Point.Stalls take() {
		return this.stalls.take(START.plusSeconds(2));
	}

}
