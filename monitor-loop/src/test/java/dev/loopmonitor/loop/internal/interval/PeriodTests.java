package dev.loopmonitor.loop.internal.interval;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class PeriodTests {

	private static final long MINUTE = Duration.ofMinutes(1).toNanos();

	/**
	 * A test cannot set the system's clock, so the period before ends at the date that
	 * the clock would have shown before its jump.
	 */
	@ParameterizedTest
	@ValueSource(strings = { "PT1H", "-PT1H", "P3650D", "-P3650D" })
	void jumpOfTheSystemsClockMovesTheDatesButNeitherLengthNorUtilisation(Duration jump) {
		Instant now = Instant.now();
		Instant before = now.minusNanos(MINUTE).minus(jump);
		Period period = new Period(before, before, 0, 0).next(new Time(InstantSource.system(), () -> MINUTE, false));
		assertThat(period.seconds()).isEqualTo(60);
		assertThat(period.utilisation(15)).isEqualTo(0.25);
		assertThat(period.from()).isEqualTo(before);
		assertThat(period.to()).isBetween(now.minusSeconds(600), now.plusSeconds(600));
	}

	@Test
	void steppedClockIsTakenAsItIsButGivesNoNegativeUtilisation() {
		Period start = Period.start(at(0, 0));
		Period forward = start.next(at(3600, MINUTE));
		assertThat(forward.seconds()).isEqualTo(3600);
		Period back = forward.next(at(120, 2 * MINUTE));
		assertThat(back.utilisation(15)).isZero();
		assertThat(back.next(at(180, 3 * MINUTE)).utilisation(15)).isEqualTo(0.25);
	}

	private static Time at(long epochSecond, long nanos) {
		return new Time(InstantSource.fixed(Instant.ofEpochSecond(epochSecond)), () -> nanos, true);
	}

}
