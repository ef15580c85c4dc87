package dev.loopmonitor.hastur;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class UniqueTimestampsTests {

	private final ManualClock wall = new ManualClock();

	private final AtomicLong ticks = new AtomicLong(-5_000_000);

	private final UniqueTimestamps stamps = new UniqueTimestamps(this.wall, this.ticks::get);

	private final long start = Timestamps.micros(this.wall.instant());

	@Test
	void aMessageThatWaitedKeepsTheTimeOfItsCall() {
		long called = this.ticks.get();
		pass(Duration.ofSeconds(3));
		assertThat(this.stamps.micros(called)).isEqualTo(this.start);
	}

	@Test
	void callsInOneMicrosecondMoveApart() {
		assertThat(this.stamps.micros(this.ticks.get())).isEqualTo(this.start);
		assertThat(this.stamps.micros(this.ticks.get())).isEqualTo(this.start + 1);
		pass(Duration.ofMillis(1));
		assertThat(this.stamps.micros(this.ticks.get())).isEqualTo(this.start + 1000);
	}

	@Test
	void aWallClockThatIsSetBackIsFollowed() {
		this.stamps.micros(this.ticks.get());
		pass(Duration.ofSeconds(1));
		this.wall.advance(Duration.ofSeconds(-61));
		assertThat(this.stamps.micros(this.ticks.get())).isEqualTo(this.start - 60_000_000);
	}

	private void pass(Duration time) {
		this.wall.advance(time);
		this.ticks.addAndGet(time.toNanos());
	}

}
