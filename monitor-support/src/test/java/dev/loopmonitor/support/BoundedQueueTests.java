package dev.loopmonitor.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BoundedQueueTests {

	@ParameterizedTest
	@ValueSource(longs = { 0, (1L << 24) - 50, Long.MAX_VALUE - 50, Long.MAX_VALUE - (500L << 24) })
	void behavesAsABoundedQueueWhereverItsPositionsWrap(long start) {
		BoundedQueue<SizedItem> queue = new BoundedQueue<>(5, 100, start);
		Deque<SizedItem> model = new ArrayDeque<>();
		Random random = new Random(start);
		for (int i = 0; i < 5000; i++) {
			if (random.nextInt(5) < 3) {
				SizedItem item = new SizedItem(random.nextInt(40));
				boolean fits = model.size() < 5
						&& model.stream().mapToLong(SizedItem::bytes).sum() + item.bytes() <= 100;
				assertThat(queue.hasRoomFor(item)).isEqualTo(fits);
				assertThat(queue.offer(item) >= 0).isEqualTo(fits && model.add(item));
			}
			else {
				assertThat(queue.peek()).isSameAs(model.peek());
				if (!model.isEmpty()) {
					queue.remove(model.remove());
				}
			}
			assertThat(queue.size()).isEqualTo(model.size());
			assertThat(BoundedQueue.hasReached(queue.head(), queue.tail())).isEqualTo(model.isEmpty());
		}
		assertThat(queue.close()).isTrue();
		assertThat(queue.close()).isFalse();
		assertThat(queue.offer(new SizedItem(0))).isNegative();
		for (SizedItem item : model) {
			assertThat(queue.isFinished()).isFalse();
			queue.remove(item);
		}
		assertThat(queue.isFinished()).isTrue();
	}

	@ParameterizedTest
	@ValueSource(longs = { 0, (1L << 24) - 50, Long.MAX_VALUE - (500L << 24) })
	void aLargeRingKeepsItsBoundsExactlyAsItFillsAndEmpties(long start) {
		BoundedQueue<SizedItem> queue = new BoundedQueue<>(256, 400_000, start);
		Deque<SizedItem> model = new ArrayDeque<>();
		Random random = new Random(start);
		long held = 0;
		for (int i = 0; i < 40_000; i++) {
			int phase = i / 1000;
			if (random.nextInt(5) < ((phase % 2 == 0) ? 4 : 1)) {
				SizedItem item = new SizedItem(random.nextInt((phase % 4 == 0) ? 10 : 20_000));
				long load = queue.offer(item);
				assertThat(load >= 0).isEqualTo(model.size() < 256 && held + item.bytes() <= 400_000);
				if (load >= 0) {
					assertThat(queue.isHalfFull(load)).isEqualTo(model.size() >= 128 || held >= 200_000);
					model.add(item);
					held += item.bytes();
				}
			}
			else if (!model.isEmpty()) {
				assertThat(queue.peek()).isSameAs(model.peek());
				held -= model.element().bytes();
				queue.remove(model.remove());
			}
		}
	}

	private record SizedItem(long bytes) implements AsyncQueue.Item {
	}

}
