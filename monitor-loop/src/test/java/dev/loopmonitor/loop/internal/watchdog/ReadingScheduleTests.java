package dev.loopmonitor.loop.internal.watchdog;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;

class ReadingScheduleTests {

	private final ReadingSchedule schedule = new ReadingSchedule();

	private List<Integer> secondsWithReadings(boolean idle, int seconds) {
		List<Integer> found = new ArrayList<>();
		for (int second = 1; second <= seconds; second++) {
			if (this.schedule.isDue(idle, 1)) {
				this.schedule.takeSkippedSeconds();
				found.add(second);
			}
			assertThat(this.schedule.isDue(idle, 0)).isFalse();
		}
		return found;
	}

	@Test
	void idleLoopsAreReadUntilTheirFiguresHaveSettledAndThenSeldom() {
		assertThat(secondsWithReadings(false, 8)).hasSize(8);
		assertThat(secondsWithReadings(true, 30)).containsExactly(1, 2, 3, 4, 5, 6, 16, 26);
	}

	@Test
	void workEndsTheIdleIntervalAtOnce() {
		secondsWithReadings(true, 10);
		assertThat(this.schedule.isDue(false, 0)).isTrue();
		assertThat(this.schedule.takeSkippedSeconds()).isEqualTo(4);
		assertThat(this.schedule.isDue(false, 0)).isFalse();
		assertThat(secondsWithReadings(true, 7)).containsExactly(1, 2, 3, 4, 5, 6);
	}

	@Test
	void longSleepCountsWithAllItsSeconds() {
		secondsWithReadings(true, 5);
		assertThat(this.schedule.secondsOfSleep()).isOne();
		secondsWithReadings(true, 1);
		assertThat(this.schedule.isDue(true, this.schedule.secondsOfSleep())).isFalse();
		assertThat(this.schedule.isDue(false, 3)).isTrue();
		assertThat(this.schedule.takeSkippedSeconds()).isEqualTo(8);
		assertThat(this.schedule.secondsOfSleep()).isOne();
	}

	@ParameterizedTest
	@ValueSource(ints = { 5_500, 15_500, 16_500, 64_500 })
	void ratiosDoNotDependOnHowLongTheLoopWasIdle(int idleMillis) {
		ScriptedWatchdog script = new ScriptedWatchdog(true);
		script.block(idleMillis, Activity.IO);
		script.loop.next();
		Shop.reserve(() -> script.block(2000, Activity.WAITING));
		LoopSnapshot loop = script.slot().group().snapshot(null, null).loops().get(0);
		assertThat(loop.busyRatio()).isBetween(0.39, 0.6);
		assertThat(loop.blockedRatio()).isBetween(0.2, 0.6);
	}

}
