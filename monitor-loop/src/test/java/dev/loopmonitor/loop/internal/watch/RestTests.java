package dev.loopmonitor.loop.internal.watch;

import java.time.Duration;

import dev.loopmonitor.loop.internal.record.RecorderGroup;
import dev.loopmonitor.loop.internal.record.SpanRecorder;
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
class RestTests {

	private final Rig rig = new Rig();

	@Test
	void restingLoopsCostOneClockReadARound() {
		for (int i = 0; i < 50; i++) {
			this.rig.groups.recorders("shop").newRecorder("more-" + i, "test");
		}
		rest(60);
		this.rig.clockReads = 0;
		rest(30 * 110);
		assertThat(this.rig.clockReads).isEqualTo(110);
	}

	@ParameterizedTest
	@ValueSource(ints = { 3000, 3007, 3015, 3029 })
	void cpuTimeOfAStallThatNobodySawIsKnownAfterALongRest(int millis) {
		assertCpuTimeIsKnown(this.rig.loop, millis);
	}

	@Test
	void loopWithAnotherClockKeepsItsOwnTimeBase() {
		RecorderGroup others = new RecorderGroup("others",
				() -> this.rig.groups.ticker().getAsLong() + Duration.ofHours(1).toNanos());
		this.rig.groups.attach(others);
		SpanRecorder loop = others.newRecorder("others-1", "test");
		loop.started();
		assertCpuTimeIsKnown(loop, 3000);
	}

	private void assertCpuTimeIsKnown(SpanRecorder loop, int restMillis) {
		workAndRest(loop, restMillis);
		loop.next();
		this.rig.starveWatchdog(400, 1);
		loop.idle();
		rest(60);
		assertThat(this.rig.closed).singleElement().satisfies((stall) -> {
			assertThat(stall.cause()).isEqualTo(Cause.CPU);
			assertThat(stall.cpuTime()).isBetween(Duration.ofMillis(340), Duration.ofMillis(400));
		});
	}

	@ParameterizedTest
	@CsvSource({ "20, 31", "45, 1" })
	void collectionDuringARestExcusesNoLaterStall(int pause, int thenRest) {
		for (int offset = 0; offset < 30; offset += 7) {
			rest(60 + offset);
			this.rig.collect(pause);
			rest(thenRest);
			assertThat(this.rig.stall(() -> Shop.price(() -> this.rig.block(55, Cause.WAITING))).cause())
				.as("at offset %d", offset)
				.isEqualTo(Cause.WAITING);
		}
	}

	@Test
	void collectionExcusesTheFirstSpanAfterARest() {
		rest(1000);
		Stall stall = this.rig.stall(() -> Shop.price(() -> {
			this.rig.collect(6);
			this.rig.compute(48);
		}));
		assertThat(stall.cause()).isEqualTo(Cause.GC);
		assertThat(stall.frame()).isNull();
	}

	@Test
	void roundThatFailsChargesNoEarlierWorkToTheNextStall() {
		workAndRest(this.rig.loop, 1000);
		for (int i = 0; i < 3; i++) {
			this.rig.loop.next();
			this.rig.starveWatchdog(30, 1);
			this.rig.loop.idle();
			this.rig.starveWatchdog(5, 0);
		}
		// A round's second reading of the clock is in its first poll.
		this.rig.afterNextClockRead = () -> this.rig.afterNextClockRead = () -> {
			throw new OutOfMemoryError();
		};
		assertThatExceptionOfType(OutOfMemoryError.class).isThrownBy(() -> rest(1));
		assertThat(this.rig.stall(() -> this.rig.starveWatchdog(80, 0)).cause()).isEqualTo(Cause.UNKNOWN);
	}

	@Test
	void loopThatEndsWhileRestingLeavesItsSlot() {
		rest(1000);
		this.rig.loop.retire();
		rest(30);
		assertThat(this.rig.slot().source()).isNull();
	}

	private void workAndRest(SpanRecorder loop, int restMillis) {
		loop.next();
		this.rig.compute(1);
		loop.idle();
		rest(restMillis);
	}

	private void rest(long millis) {
		this.rig.block(millis, Cause.IO);
	}

}
