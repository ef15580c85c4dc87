package dev.loopmonitor.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RingTests {

	@ParameterizedTest
	@ValueSource(longs = { 0, (1L << 24) - 50, Long.MAX_VALUE - 50, Long.MAX_VALUE - (500L << 24) })
	void behavesAsABoundedQueueWhereverItsPositionsWrap(long start) {
		Ring<Parcel> ring = new Ring<>(5, 100, start);
		Deque<Parcel> model = new ArrayDeque<>();
		Random random = new Random(start);
		for (int i = 0; i < 5000; i++) {
			if (random.nextInt(5) < 3) {
				Parcel parcel = new Parcel(random.nextInt(40));
				boolean fits = model.size() < 5
						&& model.stream().mapToLong(Parcel::bytes).sum() + parcel.bytes() <= 100;
				assertThat(ring.hasRoomFor(parcel)).isEqualTo(fits);
				assertThat(ring.offer(parcel) >= 0).isEqualTo(fits && model.add(parcel));
			}
			else {
				assertThat(ring.peek()).isSameAs(model.peek());
				if (!model.isEmpty()) {
					ring.remove(model.remove());
				}
			}
			assertThat(ring.size()).isEqualTo(model.size());
			assertThat(Ring.hasReached(ring.head(), ring.tail())).isEqualTo(model.isEmpty());
		}
		assertThat(ring.close()).isTrue();
		assertThat(ring.close()).isFalse();
		assertThat(ring.offer(new Parcel(0))).isNegative();
		for (Parcel parcel : model) {
			assertThat(ring.isFinished()).isFalse();
			ring.remove(parcel);
		}
		assertThat(ring.isFinished()).isTrue();
	}

	@ParameterizedTest
	@ValueSource(longs = { 0, (1L << 24) - 50, Long.MAX_VALUE - (500L << 24) })
	void aLargeRingKeepsItsBoundsExactlyAsItFillsAndEmpties(long start) {
		Ring<Parcel> ring = new Ring<>(256, 400_000, start);
		Deque<Parcel> model = new ArrayDeque<>();
		Random random = new Random(start);
		long held = 0;
		for (int i = 0; i < 40_000; i++) {
			int phase = i / 1000;
			if (random.nextInt(5) < ((phase % 2 == 0) ? 4 : 1)) {
				Parcel parcel = new Parcel(random.nextInt((phase % 4 == 0) ? 10 : 20_000));
				long load = ring.offer(parcel);
				assertThat(load >= 0).isEqualTo(model.size() < 256 && held + parcel.bytes() <= 400_000);
				if (load >= 0) {
					assertThat(ring.isHalfFull(load)).isEqualTo(model.size() >= 128 || held >= 200_000);
					model.add(parcel);
					held += parcel.bytes();
				}
			}
			else if (!model.isEmpty()) {
				assertThat(ring.peek()).isSameAs(model.peek());
				held -= model.element().bytes();
				ring.remove(model.remove());
			}
		}
	}

	private record Parcel(long bytes) implements Handoff.Item {
	}

}
