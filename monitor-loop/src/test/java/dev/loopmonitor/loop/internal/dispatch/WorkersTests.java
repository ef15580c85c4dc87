package dev.loopmonitor.loop.internal.dispatch;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

class WorkersTests {

	@Test
	void everyTaskRunsEvenIfItComesAsAWorkerRetires() throws Exception {
		Workers workers = new Workers(Duration.ofNanos(20_000));
		Semaphore ran = new Semaphore(0);
		for (int task = 0; task < 2_000; task++) {
			workers.execute(ran::release);
			assertThat(ran.tryAcquire(30, TimeUnit.SECONDS)).as("task %d ran", task).isTrue();
		}
		workers.close(Duration.ZERO);
	}

	@Test
	void aWorkerOutlivesATaskThatThrowsAndPassesOnNoInterrupt() throws Exception {
		Workers workers = new Workers();
		CompletableFuture<Thread> failed = new CompletableFuture<>();
		workers.execute(() -> {
			Thread.currentThread().setUncaughtExceptionHandler((thread, ex) -> failed.complete(thread));
			Thread.currentThread().interrupt();
			throw new OutOfMemoryError("planted");
		});
		Thread first = failed.get(30, TimeUnit.SECONDS);
		await().until(() -> first.getState() == Thread.State.TIMED_WAITING);
		CompletableFuture<String> next = new CompletableFuture<>();
		workers.execute(() -> next.complete(Thread.currentThread().getName() + " " + Thread.interrupted()));
		assertThat(next.get(30, TimeUnit.SECONDS)).isEqualTo(first.getName() + " false");
		workers.close(Duration.ofSeconds(30));
		assertThat(first.isAlive()).isFalse();
	}

	@Test
	void closingInterruptsATaskThatHasNotStartedYet() {
		for (int round = 0; round < 200; round++) {
			Workers workers = new Workers();
			CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
			workers.execute(() -> {
				try {
					Thread.sleep(Long.MAX_VALUE);
				}
				catch (InterruptedException ex) {
					interrupted.complete(true);
				}
			});
			workers.close(Duration.ZERO);
			assertThat(interrupted).as("round %d", round).succeedsWithin(Duration.ofSeconds(30));
		}
	}

	@Test
	void aHungTaskHoldsUpNoOtherAndClosingInterruptsIt() throws Exception {
		Workers workers = new Workers();
		CountDownLatch started = new CountDownLatch(2);
		CountDownLatch interrupted = new CountDownLatch(2);
		Runnable hang = () -> {
			try {
				started.countDown();
				Thread.sleep(Long.MAX_VALUE);
			}
			catch (InterruptedException ex) {
				interrupted.countDown();
			}
		};
		workers.execute(hang);
		workers.execute(hang);
		assertThat(started.await(30, TimeUnit.SECONDS)).isTrue();
		workers.close(Duration.ofMillis(10));
		assertThat(interrupted.await(30, TimeUnit.SECONDS)).isTrue();
		assertThatExceptionOfType(RejectedExecutionException.class).isThrownBy(() -> workers.execute(hang));
	}

}
