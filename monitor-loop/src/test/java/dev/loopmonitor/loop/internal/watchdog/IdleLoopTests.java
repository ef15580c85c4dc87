package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** The watchdog does little for resting loops, and judges their next stall no worse. */
class IdleLoopTests {

	private final ScriptedWatchdog script = new ScriptedWatchdog();

	@ParameterizedTest
	@ValueSource(ints = { 3000, 3007, 3015, 3029 })
	void cpuTimeOfAStallThatNobodySawIsKnownAfterALongRest(int millis) {
		assertCpuTimeIsKnown(this.script.loop, millis);
	}

	@Test
	void loopWithAnotherClockKeepsItsOwnTimeBase() {
		RecorderGroup others = new RecorderGroup("others",
				() -> this.script.groups.ticker().getAsLong() + Duration.ofHours(1).toNanos());
		this.script.groups.attach(others);
		SpanRecorder loop = others.newWriter("others-1", "test");
		loop.started();
		assertCpuTimeIsKnown(loop, 3000);
	}

	private void assertCpuTimeIsKnown(SpanRecorder loop, int restMillis) {
		workAndRest(loop, restMillis);
		loop.next();
		this.script.starveWatchdog(400, 1);
		loop.idle();
		rest(60);
		assertThat(this.script.closed).singleElement().satisfies((stall) -> {
			assertThat(stall.cause()).isEqualTo(Cause.CPU);
			assertThat(stall.cpuTime()).isBetween(Duration.ofMillis(340), Duration.ofMillis(400));
		});
	}

	@ParameterizedTest
	@CsvSource({ "20, 31", "45, 1" })
	void collectionDuringARestExcusesNoLaterStall(int pause, int thenRest) {
		for (int offset = 0; offset < 30; offset += 7) {
			rest(60 + offset);
			this.script.collect(pause);
			rest(thenRest);
			assertThat(this.script.stall(() -> Shop.price(() -> this.script.block(55, Activity.WAITING))).cause())
				.as("at offset %d", offset)
				.isEqualTo(Cause.WAITING);
		}
	}

	@Test
	void collectionExcusesTheFirstSpanAfterARest() {
		rest(1000);
		Stall stall = this.script.stall(() -> Shop.price(() -> {
			this.script.collect(6);
			this.script.compute(48);
		}));
		assertThat(stall.cause()).isEqualTo(Cause.GC);
		assertThat(stall.frame()).isNull();
	}

	@Test
	void roundThatFailsChargesNoEarlierWorkToTheNextStall() {
		workAndRest(this.script.loop, 1000);
		for (int i = 0; i < 3; i++) {
			this.script.loop.next();
			this.script.starveWatchdog(30, 1);
			this.script.loop.idle();
			this.script.starveWatchdog(5, 0);
		}
		// A round's second reading of the clock is in its first poll.
		this.script.afterNextClockRead = () -> this.script.afterNextClockRead = () -> {
			throw new OutOfMemoryError();
		};
		assertThatExceptionOfType(OutOfMemoryError.class).isThrownBy(() -> rest(1));
		assertThat(this.script.stall(() -> this.script.starveWatchdog(80, 0)).cause()).isEqualTo(Cause.UNKNOWN);
	}

	@Test
	void loopThatEndsWhileRestingLeavesItsSlot() {
		rest(1000);
		this.script.loop.retire();
		rest(30);
		assertThat(this.script.slot().source()).isNull();
	}

	private void workAndRest(SpanRecorder loop, int restMillis) {
		loop.next();
		this.script.compute(1);
		loop.idle();
		rest(restMillis);
	}

	private void rest(long millis) {
		this.script.block(millis, Activity.IO);
	}

}
