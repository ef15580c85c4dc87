package dev.loopmonitor.loop.internal.dispatch;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class IntervalTimerTests {

	@Test
	void aTaskGoesOnAfterTurnsForWhichThereWasNoHeap() throws Exception {
		AtomicInteger turns = new AtomicInteger();
		IntervalTimer timer = new IntervalTimer((task) -> {
			if (turns.incrementAndGet() <= 3) {
				throw new OutOfMemoryError("planted");
			}
			task.run();
		});
		Semaphore ran = new Semaphore(0);
		timer.every(Duration.ofMillis(1), ran::release);
		assertThat(ran.tryAcquire(2, 30, TimeUnit.SECONDS)).isTrue();
		timer.close();
	}

	@Test
	void aTaskGetsNoTurnBeforeItIsDueOrWhileItsLastIsUnfinished() throws Exception {
		BlockingQueue<Runnable> handedOver = new LinkedBlockingQueue<>();
		IntervalTimer timer = new IntervalTimer(handedOver::add);
		AtomicInteger daily = new AtomicInteger();
		AtomicInteger frequent = new AtomicInteger();
		timer.every(Duration.ofDays(1), daily::incrementAndGet);
		timer.every(Duration.ofMillis(1), frequent::incrementAndGet);
		Runnable first = handedOver.poll(30, TimeUnit.SECONDS);
		assertThat(handedOver.poll(100, TimeUnit.MILLISECONDS)).isNull();
		first.run();
		handedOver.poll(30, TimeUnit.SECONDS).run();
		assertThat(frequent).hasValue(2);
		assertThat(daily).hasValue(0);
		timer.close();
	}

}
