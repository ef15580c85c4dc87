package dev.loopmonitor.support;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class HandoffTests {

	private static final Duration LONG = Duration.ofSeconds(30);

	private static final Duration SHORT = Duration.ofMillis(30);

	private final CountDownLatch gate = new CountDownLatch(1);

	private final List<Parcel> taken = new CopyOnWriteArrayList<>();

	@Test
	void threadSleepsWhenIdleAndEndsOnClose() {
		Handoff<Parcel> handoff = new Handoff<>("handoff-life", 8, 100, this.taken::add);
		assertThat(handoff.flush(SHORT)).isTrue();
		handoff.start();
		Thread thread = threads("handoff-life").get(0);
		assertThat(thread.isDaemon()).isTrue();
		await().until(() -> thread.getState() == Thread.State.WAITING);
		handoff.offer(new Parcel(0, 1, 1));
		await().until(() -> this.taken.size() == 1);
		await().until(() -> thread.getState() == Thread.State.WAITING);
		handoff.offer(new Parcel(0, 2, 1));
		await().until(() -> this.taken.size() == 2);
		assertThat(handoff.close(LONG)).isTrue();
		assertThat(thread.getState()).isEqualTo(Thread.State.TERMINATED);
		assertThat(handoff.offer(new Parcel(0, 3, 1))).isFalse();
		assertThat(handoff.dropped()).isOne();
	}

	@Test
	void noOfferStartsTheThread() {
		Handoff<Parcel> handoff = new Handoff<>("handoff-early", 1, 100, this.taken::add);
		assertThat(handoff.offer(new Parcel(0, 1, 1))).isTrue();
		assertThat(handoff.offer(new Parcel(0, 2, 1))).isFalse();
		assertThat(threads("handoff-early")).isEmpty();
		handoff.start();
		await().until(() -> this.taken.size() == 1);
		assertThat(handoff.close(LONG)).isTrue();
	}

	@Test
	void closingAnUnusedHandoffStartsNothing() {
		Handoff<Parcel> handoff = new Handoff<>("handoff-unused", 8, 100, this.taken::add);
		assertThat(handoff.close(LONG)).isTrue();
		assertThat(handoff.offer(new Parcel(0, 1, 1), LONG)).isFalse();
		assertThat(threads("handoff-unused")).isEmpty();
	}

	@Test
	void boundsItemsAndBytes() {
		Handoff<Parcel> handoff = gated(3, 100);
		assertThat(handoff.offer(new Parcel(0, 1, 60))).isTrue();
		assertThat(handoff.offer(new Parcel(0, 2, 41))).isFalse();
		assertThat(handoff.offer(new Parcel(0, 3, 40))).isTrue();
		assertThat(handoff.offer(new Parcel(0, 4, 0))).isTrue();
		assertThat(handoff.offer(new Parcel(0, 5, 0), SHORT)).isFalse();
		assertThat(handoff.flush(SHORT)).isFalse();
		this.gate.countDown();
		assertThat(handoff.close(LONG)).isTrue();
		assertThat(this.taken).extracting(Parcel::number).containsExactly(1, 3, 4);
		assertThat(handoff.dropped()).isEqualTo(2);
	}

	@Test
	void waitingProducersLoseNothingAndKeepTheirOrder() throws InterruptedException {
		int[] next = new int[4];
		Handoff<Parcel> handoff = new Handoff<>("handoff-order", 512, 10_000,
				(parcel) -> assertThat(parcel.number()).isEqualTo(next[parcel.producer()]++));
		handoff.start();
		List<Thread> producers = new ArrayList<>();
		for (int p = 0; p < next.length; p++) {
			int producer = p;
			producers.add(new Thread(() -> {
				for (int i = 0; i < 20_000; i++) {
					handoff.offer(new Parcel(producer, i, i % 50), LONG);
				}
			}));
		}
		producers.forEach(Thread::start);
		for (Thread producer : producers) {
			producer.join();
		}
		assertThat(handoff.close(LONG)).isTrue();
		assertThat(next).containsOnly(20_000);
		assertThat(handoff.failures()).isZero();
	}

	@Test
	void survivesErrorsAndInterrupts() {
		Handoff<Parcel> handoff = new Handoff<>("handoff-errors", 8, 100, (parcel) -> {
			if (parcel.number() == 1) {
				Thread.currentThread().interrupt();
				throw new StackOverflowError();
			}
			assertThat(Thread.currentThread().isInterrupted()).isFalse();
			this.taken.add(parcel);
		});
		handoff.start();
		Thread.currentThread().interrupt();
		handoff.offer(new Parcel(0, 1, 1));
		handoff.offer(new Parcel(0, 2, 1));
		boolean closed = handoff.close(LONG);
		assertThat(Thread.interrupted()).isTrue();
		assertThat(closed).isTrue();
		assertThat(this.taken).hasSize(1);
		assertThat(handoff.failures()).isOne();
	}

	@Test
	void closeGivesUpOnAStuckSinkAndCountsTheRest() {
		Handoff<Parcel> handoff = gated(8, 100);
		for (int i = 0; i < 5; i++) {
			handoff.offer(new Parcel(0, i, 1));
		}
		await().until(() -> this.taken.size() == 1);
		assertThat(handoff.close(SHORT)).isFalse();
		assertThat(handoff.close(SHORT)).isFalse();
		assertThat(handoff.dropped()).isEqualTo(4);
	}

	@Test
	void consumerNeverWaitsForItself() {
		AtomicReference<Handoff<Parcel>> self = new AtomicReference<>();
		List<Boolean> results = new CopyOnWriteArrayList<>();
		self.set(new Handoff<>("handoff-self", 1, 100, (parcel) -> {
			results.add(self.get().offer(parcel, Duration.ofDays(1)));
			results.add(self.get().flush(Duration.ofDays(1)));
		}));
		self.get().start();
		self.get().offer(new Parcel(0, 1, 1));
		assertThat(self.get().flush(LONG)).isTrue();
		assertThat(results).containsExactly(false, false);
		self.get().close(LONG);
	}

	private Handoff<Parcel> gated(int maxItems, long maxBytes) {
		Handoff<Parcel> handoff = new Handoff<>("handoff-gated", maxItems, maxBytes, (parcel) -> {
			this.taken.add(parcel);
			this.gate.await();
		});
		handoff.start();
		return handoff;
	}

	private static List<Thread> threads(String name) {
		return Thread.getAllStackTraces().keySet().stream().filter((thread) -> thread.getName().equals(name)).toList();
	}

	private record Parcel(int producer, int number, long bytes) implements Handoff.Item {
	}

}
