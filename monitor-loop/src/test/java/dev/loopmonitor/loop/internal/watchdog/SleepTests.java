package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;

/** The watchdog sleeps while the loops are idle, and misses nothing by it. */
class SleepTests {

	private final ScriptedWatchdog script = new ScriptedWatchdog(true);

	private void idle(long millis) {
		this.script.block(millis, Activity.IO);
	}

	/** Leaves most of a second of the sleep to come. */
	private void fallAsleep() {
		idle(300);
		for (int rounds = this.script.rounds; this.script.rounds == rounds;) {
			idle(1);
		}
		assertThat(this.script.asleep).isTrue();
	}

	@Test
	void idleLoopsCostOneRoundInFiveSeconds() {
		fallAsleep();
		idle(10_000);
		int before = this.script.rounds;
		idle(60_000);
		assertThat(this.script.rounds - before).isEqualTo(12);
	}

	@Test
	void steadyTrafficNeverHasToWakeIt() {
		for (int i = 0; i < 100; i++) {
			this.script.loop.next();
			this.script.compute(1);
			this.script.loop.idle();
			idle(90);
			assertThat(this.script.asleep).isFalse();
		}
	}

	@ParameterizedTest
	@EnumSource(names = { "IO", "WAITING", "RUNNABLE" })
	void shortestStallIsNamedWheneverItBegins(Activity activity) {
		boolean computing = activity == Activity.RUNNABLE;
		// From before the signal is armed until after the first sleep has run out.
		for (int idle = 0; idle < 1300; idle += 7) {
			idle(idle);
			Stall stall = this.script.stall(() -> Shop.price(() -> this.script.pass(52, computing ? 1 : 0, activity)));
			assertThat(stall.cause()).as("after %d ms", idle).isEqualTo(computing ? Cause.CPU : activity.cause());
			assertThat(stall.frame()).as("after %d ms", idle).contains("Shop.price");
		}
	}

	@Test
	void shortestStallIsNamedAfterALongIdleTime() {
		for (int idle = 5000; idle < 20_000; idle += 490) {
			idle(idle);
			Stall stall = this.script.stall(() -> Shop.price(() -> this.script.block(52, Activity.WAITING)));
			assertThat(stall.frame()).as("after %d ms", idle).contains("Shop.price");
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 10 })
	void collectionDuringTheSleepExcusesNoStall(int starved) {
		fallAsleep();
		this.script.collect(35);
		idle(300);
		Stall stall = this.script.stall(() -> Shop.price(() -> {
			this.script.starveWatchdog(starved, 1);
			this.script.compute(60 - starved);
		}));
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).contains("Shop.price");
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 35 })
	void collectionThatComesBeforeItHasWokenBlamesNoCode(int earlier) {
		fallAsleep();
		this.script.collect(earlier);
		idle(300);
		assertUnblamed(Cause.GC, () -> this.script.collect(40));
	}

	@Test
	void pauseThatComesBeforeItHasWokenBlamesNoCode() {
		fallAsleep();
		assertUnblamed(Cause.PAUSED, () -> this.script.pause(200));
	}

	private void assertUnblamed(Cause cause, Runnable pause) {
		Stall stall = this.script.stall(() -> Shop.price(() -> {
			pause.run();
			this.script.compute(20);
		}));
		assertThat(stall.cause()).isEqualTo(cause);
		assertThat(stall.frame()).isNull();
	}

	@Test
	void pauseOrQuotaDuringTheSleepExcusesNoStall() {
		fallAsleep();
		this.script.pause(200);
		this.script.throttle(200);
		assertThat(this.script.stall(() -> Shop.price(() -> this.script.block(55, Activity.WAITING))).cause())
			.isEqualTo(Cause.WAITING);
	}

	@Test
	void loopThatArrivesDuringTheSleepIsWatched() {
		fallAsleep();
		SpanRecorder loop = this.script.groups.recorders("shop").newWriter("shop-2", "test");
		loop.started();
		idle(40);
		loop.next();
		Shop.price(() -> this.script.block(55, Activity.WAITING));
		loop.idle();
		idle(60);
		assertThat(this.script.closed).singleElement().extracting(Stall::frame).asString().contains("Shop.price");
	}

	@Test
	void thresholdThatIsLoweredDuringTheSleepHoldsAtOnce() {
		fallAsleep();
		this.script.groups.setThreshold(Duration.ofMillis(10).toNanos());
		idle(1);
		assertThat(this.script.stall(() -> Shop.price(() -> this.script.block(12, Activity.WAITING))).frame())
			.contains("Shop.price");
	}

	@Test
	void profileSeesAllOfASpanThatEndsASleep() {
		for (int i = 0; i < 200; i++) {
			idle((i % 50 == 0) ? 9000 : 500);
			this.script.loop.next();
			Shop.reserve(() -> this.script.block(10, Activity.WAITING));
			Shop.price(() -> this.script.block(10, Activity.WAITING));
			this.script.loop.idle();
		}
		assertThat(this.script.profile().hotspots()).hasSize(2)
			.allSatisfy((hotspot) -> assertThat(hotspot.time()).isBetween(Duration.ofMillis(1400),
					Duration.ofMillis(2600)));
	}

}
