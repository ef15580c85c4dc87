package dev.loopmonitor.loop.internal.registry;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

class SkewTests {

	private static final long SECOND = 1_000_000_000L;

	private long now;

	private final GroupRegistry groups = new GroupRegistry(() -> this.now, SECOND,
			new MonitorLog(Runnable::run).health());

	private final List<SpanRecorder> loops = IntStream.rangeClosed(1, 4)
		.mapToObj((i) -> this.groups.recorders("shop").newWriter("shop-" + i, "test"))
		.toList();

	private final WatchedGroup group = this.groups.all().get(0);

	/** Returns how often skew was announced. */
	private int run(int seconds, int... busyPercent) {
		int announced = 0;
		for (int second = 0; second < seconds; second++) {
			long end = this.now + SECOND;
			for (int i = 0; i < busyPercent.length; i++) {
				this.loops.get(i).next();
				this.now += busyPercent[i] * SECOND / 100;
				this.loops.get(i).idle();
			}
			this.now = end;
			announced += (this.group.takeReadings(end, () -> Instant.EPOCH.plusNanos(end), 30 * SECOND) != null) ? 1
					: 0;
		}
		return announced;
	}

	@Test
	void sustainedSkewIsAnnouncedOnceAndClears() {
		assertThat(run(25, 5, 60, 5, 5)).isZero();
		assertThat(run(60, 5, 60, 5, 5)).isOne();
		assertThat(this.group.skew().loop()).isEqualTo("shop-2");
		assertThat(this.group.skew().share()).isCloseTo(0.8, within(0.001));
		run(10, 20, 20, 20, 20);
		assertThat(this.group.skew()).isNull();
	}

	@Test
	void evenOrNearlyIdleGroupHasNone() {
		assertThat(run(60, 30, 25, 20, 20) + run(60, 3, 0, 0, 0)).isZero();
	}

	@Test
	void loopThatIsStuckIsNoSkew() {
		this.loops.get(3).next();
		assertThat(run(60, 2, 2, 2)).isZero();
	}

	@Test
	void onlyLoopThatIsNotStuckIsNoSkew() {
		this.loops.subList(1, 4).forEach(SpanRecorder::next);
		assertThat(run(60, 50)).isZero();
	}

}
