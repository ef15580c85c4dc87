package dev.loopmonitor.support;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class AsyncQueueTests {

	private static final Duration LONG = Duration.ofSeconds(30);

	private static final Duration SHORT = Duration.ofMillis(30);

	private final CountDownLatch gate = new CountDownLatch(1);

	private final List<SizedItem> taken = new CopyOnWriteArrayList<>();

	@Test
	void threadSleepsWhenIdleAndEndsOnClose() {
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-life", 8, 100, this.taken::add);
		assertThat(queue.flush(SHORT)).isTrue();
		queue.start();
		Thread thread = threads("queue-life").get(0);
		assertThat(thread.isDaemon()).isTrue();
		await().until(() -> thread.getState() == Thread.State.WAITING);
		queue.offer(new SizedItem(0, 1, 1));
		await().until(() -> this.taken.size() == 1);
		await().until(() -> thread.getState() == Thread.State.WAITING);
		queue.offer(new SizedItem(0, 2, 1));
		await().until(() -> this.taken.size() == 2);
		assertThat(queue.close(LONG)).isTrue();
		assertThat(thread.getState()).isEqualTo(Thread.State.TERMINATED);
		assertThat(queue.offer(new SizedItem(0, 3, 1))).isFalse();
		assertThat(queue.dropped()).isOne();
	}

	/** Which call is the deepest depends on what the JIT has inlined. */
	@ParameterizedTest
	@ValueSource(ints = { 0, 2 })
	void aProducerThatRunsOutOfStackStopsNoDelivery(int warmUpSeconds) {
		AtomicReference<SizedItem> last = new AtomicReference<>();
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-deep-" + warmUpSeconds, 2, 1000, last::set);
		queue.start();
		Thread thread = threads("queue-deep-" + warmUpSeconds).get(0);
		long end = System.nanoTime() + Duration.ofSeconds(warmUpSeconds).toNanos();
		do {
			queue.offer(new SizedItem(0, 0, 1));
			queue.offer(new SizedItem(0, 0, 1));
			assertThat(queue.flush(LONG)).isTrue();
		}
		while (System.nanoTime() - end < 0);
		for (int round = 1; round <= 5; round++) {
			await().until(() -> thread.getState() == Thread.State.WAITING);
			SizedItem item = new SizedItem(0, round, 1);
			offerAtTheEndOfTheStack(queue, item);
			assertThat(queue.flush(LONG)).as("round %d", round).isTrue();
			assertThat(last).hasValue(item);
		}
		assertThat(queue.close(LONG)).isTrue();
	}

	/** Tries with one frame more to spare each time, so that each step fails once. */
	@SuppressWarnings("InfiniteRecursion")
	private static void offerAtTheEndOfTheStack(AsyncQueue<SizedItem> queue, SizedItem item) {
		try {
			offerAtTheEndOfTheStack(queue, item);
		}
		catch (StackOverflowError ex) {
			queue.offer(item);
		}
	}

	@Test
	void aSuspendedSinkHasFinishedEarlierItemsAndGetsLaterOnesOnResumeOrClose() {
		List<String> calls = new CopyOnWriteArrayList<>();
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-suspended", 1, 100, new AsyncQueue.Sink<>() {
			@Override
			public void accept(SizedItem item) throws InterruptedException {
				AsyncQueueTests.this.gate.await();
				calls.add("item");
			}

			@Override
			public void suspended() {
				calls.add("suspended");
			}
		});
		queue.start();
		queue.offer(new SizedItem(0, 1, 1));
		assertThat(queue.suspend(SHORT)).isFalse();
		this.gate.countDown();
		assertThat(queue.suspend(LONG)).isTrue();
		assertThat(queue.offer(new SizedItem(0, 2, 1))).isTrue();
		assertThat(queue.offer(new SizedItem(0, 3, 1), Duration.ofDays(1))).isFalse();
		assertThat(queue.flush(Duration.ofDays(1))).isFalse();
		assertThat(calls).containsExactly("item", "suspended");
		queue.resume();
		assertThat(queue.suspend(LONG)).isTrue();
		assertThat(queue.offer(new SizedItem(0, 4, 1))).isTrue();
		assertThat(queue.close(LONG)).isTrue();
		assertThat(calls).containsExactly("item", "suspended", "item", "suspended", "item");
		assertThat(queue.dropped()).isOne();
	}

	@Test
	void noOfferStartsTheThread() {
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-early", 1, 100, this.taken::add);
		assertThat(queue.offer(new SizedItem(0, 1, 1))).isTrue();
		assertThat(queue.offer(new SizedItem(0, 2, 1))).isFalse();
		assertThat(threads("queue-early")).isEmpty();
		queue.start();
		await().until(() -> this.taken.size() == 1);
		assertThat(queue.close(LONG)).isTrue();
	}

	@Test
	void closingAnUnusedQueueStartsNothing() {
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-unused", 8, 100, this.taken::add);
		assertThat(queue.close(LONG)).isTrue();
		assertThat(queue.offer(new SizedItem(0, 1, 1), LONG)).isFalse();
		assertThat(threads("queue-unused")).isEmpty();
	}

	@Test
	void boundsItemsAndBytes() {
		AsyncQueue<SizedItem> queue = gated(3, 100);
		assertThat(queue.offer(new SizedItem(0, 1, 60))).isTrue();
		assertThat(queue.offer(new SizedItem(0, 2, 41))).isFalse();
		assertThat(queue.offer(new SizedItem(0, 3, 40))).isTrue();
		assertThat(queue.offer(new SizedItem(0, 4, 0))).isTrue();
		assertThat(queue.offer(new SizedItem(0, 5, 0), SHORT)).isFalse();
		assertThat(queue.flush(SHORT)).isFalse();
		this.gate.countDown();
		assertThat(queue.close(LONG)).isTrue();
		assertThat(this.taken).extracting(SizedItem::number).containsExactly(1, 3, 4);
		assertThat(queue.dropped()).isEqualTo(2);
	}

	@Test
	void waitingProducersLoseNothingAndKeepTheirOrder() throws InterruptedException {
		int[] next = new int[4];
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-order", 512, 10_000,
				(item) -> assertThat(item.number()).isEqualTo(next[item.producer()]++));
		queue.start();
		List<Thread> producers = new ArrayList<>();
		for (int p = 0; p < next.length; p++) {
			int producer = p;
			producers.add(new Thread(() -> {
				for (int i = 0; i < 20_000; i++) {
					queue.offer(new SizedItem(producer, i, i % 50), LONG);
				}
			}));
		}
		producers.forEach(Thread::start);
		for (Thread producer : producers) {
			producer.join();
		}
		assertThat(queue.close(LONG)).isTrue();
		assertThat(next).containsOnly(20_000);
		assertThat(queue.failures()).isZero();
	}

	@Test
	void survivesErrorsAndInterrupts() {
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-errors", 8, 100, (item) -> {
			if (item.number() == 1) {
				Thread.currentThread().interrupt();
				throw new StackOverflowError();
			}
			assertThat(Thread.currentThread().isInterrupted()).isFalse();
			this.taken.add(item);
		});
		queue.start();
		Thread.currentThread().interrupt();
		queue.offer(new SizedItem(0, 1, 1));
		queue.offer(new SizedItem(0, 2, 1));
		boolean closed = queue.close(LONG);
		assertThat(Thread.interrupted()).isTrue();
		assertThat(closed).isTrue();
		assertThat(this.taken).hasSize(1);
		assertThat(queue.failures()).isOne();
	}

	@Test
	void closeGivesUpOnAStuckSinkAndCountsTheRest() {
		AsyncQueue<SizedItem> queue = gated(8, 100);
		for (int i = 0; i < 5; i++) {
			queue.offer(new SizedItem(0, i, 1));
		}
		await().until(() -> this.taken.size() == 1);
		assertThat(queue.close(SHORT)).isFalse();
		assertThat(queue.close(SHORT)).isFalse();
		assertThat(queue.dropped()).isEqualTo(4);
	}

	@Test
	void consumerNeverWaitsForItself() {
		AtomicReference<AsyncQueue<SizedItem>> self = new AtomicReference<>();
		List<Boolean> results = new CopyOnWriteArrayList<>();
		self.set(new AsyncQueue<>("queue-self", 1, 100, (item) -> {
			results.add(self.get().offer(item, Duration.ofDays(1)));
			results.add(self.get().flush(Duration.ofDays(1)));
		}));
		self.get().start();
		self.get().offer(new SizedItem(0, 1, 1));
		assertThat(self.get().flush(LONG)).isTrue();
		assertThat(results).containsExactly(false, false);
		self.get().close(LONG);
	}

	private AsyncQueue<SizedItem> gated(int maxItems, long maxBytes) {
		AsyncQueue<SizedItem> queue = new AsyncQueue<>("queue-gated", maxItems, maxBytes, (item) -> {
			this.taken.add(item);
			this.gate.await();
		});
		queue.start();
		return queue;
	}

	private static List<Thread> threads(String name) {
		return Thread.getAllStackTraces().keySet().stream().filter((thread) -> thread.getName().equals(name)).toList();
	}

	private record SizedItem(int producer, int number, long bytes) implements AsyncQueue.Item {
	}

}
