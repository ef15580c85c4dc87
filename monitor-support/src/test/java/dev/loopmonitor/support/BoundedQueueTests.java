package dev.loopmonitor.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BoundedQueueTests {

	@ParameterizedTest
	@CsvSource({ "1, 100, 40", "5, 100, 40", "256, 400000, 10", "256, 400000, 20000" })
	void keepsBothBoundsExactlyAsItFillsAndEmpties(int maxItems, long maxBytes, int largestItem) {
		BoundedQueue<SizedItem> queue = new BoundedQueue<>(maxItems, maxBytes);
		Deque<SizedItem> model = new ArrayDeque<>();
		Random random = new Random(1);
		long held = 0;
		for (int i = 0; i < 5000; i++) {
			boolean filling = i / 1000 % 2 == 0;
			if (random.nextInt(5) < (filling ? 4 : 1)) {
				SizedItem item = new SizedItem(random.nextInt(largestItem));
				boolean fits = model.size() < maxItems && held + item.bytes() <= maxBytes;
				assertThat(queue.hasRoomFor(item)).isEqualTo(fits);
				assertThat(queue.offer(item)).isEqualTo(fits);
				if (fits) {
					model.add(item);
					held += item.bytes();
				}
			}
			else if (!model.isEmpty()) {
				held -= model.element().bytes();
				queue.remove(model.remove());
			}
			assertThat(queue.peek()).isSameAs(model.peek());
			assertThat(queue.size()).isEqualTo(model.size()).isEqualTo(queue.added() - queue.removed());
			assertThat(queue.isHalfFull()).isEqualTo(model.size() > maxItems / 2 || held > maxBytes / 2);
		}
	}

	@Test
	void aClosedQueueRefusesItemsAndIsFinishedOnceEmpty() {
		BoundedQueue<SizedItem> queue = new BoundedQueue<>(2, 100);
		SizedItem item = new SizedItem(1);
		queue.offer(item);
		assertThat(queue.close()).isTrue();
		assertThat(queue.close()).isFalse();
		assertThat(queue.offer(item)).isFalse();
		assertThat(queue.isFinished()).isFalse();
		queue.remove(item);
		assertThat(queue.isFinished()).isTrue();
	}

	private record SizedItem(long bytes) implements AsyncQueue.Item {
	}

}
