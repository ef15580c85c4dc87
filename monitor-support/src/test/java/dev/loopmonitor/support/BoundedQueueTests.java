package dev.loopmonitor.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BoundedQueueTests {

	@ParameterizedTest
	@CsvSource({ "1, 100, 40", "5, 100, 40", "256, 400000, 10", "256, 400000, 20000",
			"1000, 274877906943, 100000000000" })
	void keepsBothBoundsExactlyAsItFillsAndEmpties(int maxItems, long maxBytes, long largestItem) {
		BoundedQueue<SizedItem> queue = new BoundedQueue<>(maxItems, maxBytes);
		Deque<SizedItem> model = new ArrayDeque<>();
		Random random = new Random(1);
		long held = 0;
		for (int i = 0; i < 5000; i++) {
			boolean filling = i / 1000 % 2 == 0;
			if (random.nextInt(5) < (filling ? 4 : 1)) {
				SizedItem item = new SizedItem(random.nextLong(largestItem));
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

	@Test
	void keepsItsCountWhenThatOutgrowsItsBits() {
		BoundedQueue<SizedItem> queue = new BoundedQueue<>(2, 100);
		SizedItem item = new SizedItem(3);
		int passed = (1 << 24) - 1;
		for (int i = 0; i < passed && queue.offer(item); i++) {
			queue.remove(queue.peek());
		}
		assertThat(List.of(queue.offer(item), queue.offer(item), queue.offer(item))).containsExactly(true, true, false);
		assertThat(queue.size()).isEqualTo(2);
		assertThat(queue.added()).isEqualTo(passed + 2L);
		assertThat(queue.peek()).isSameAs(item);
	}

	@Test
	void racingProducersAreNeverRefusedWhileThereIsRoom() {
		int producers = 4;
		int each = 50_000;
		BoundedQueue<SizedItem> queue = new BoundedQueue<>(64, 1000);
		Semaphore room = new Semaphore(64);
		List<CompletableFuture<Void>> sending = IntStream.range(0, producers)
			.mapToObj((producer) -> CompletableFuture.runAsync(() -> {
				for (int i = 0; i < each; i++) {
					room.acquireUninterruptibly();
					assertThat(queue.offer(new SizedItem(producer))).isTrue();
				}
			}, (task) -> new Thread(task).start()))
			.toList();
		int[] taken = new int[producers];
		while (!sending.stream().allMatch(CompletableFuture::isDone) || queue.size() > 0) {
			SizedItem item = queue.peek();
			if (item != null) {
				queue.remove(item);
				room.release();
				taken[(int) item.bytes()]++;
			}
		}
		sending.forEach(CompletableFuture::join);
		assertThat(taken).containsOnly(each);
	}

	private record SizedItem(long bytes) implements AsyncQueue.Item {
	}

}
