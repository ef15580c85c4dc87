package dev.loopmonitor.loop.internal.recording;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Who waited for a stall, and how long at most, on an injected clock. */
class RecentStallsTests {

	private final AtomicLong clock = new AtomicLong(1_000_000);

	private final SpanRecorder loop = new RecorderGroup("group", this.clock::get).newWriter("loop", "test");

	private final RecentStalls stalls = this.loop.requests().stalls();

	@BeforeEach
	void watch() {
		this.loop.queueStalls(TimeUnit.MILLISECONDS.toNanos(50));
	}

	private void pass(long millis) {
		this.clock.addAndGet(TimeUnit.MILLISECONDS.toNanos(millis));
	}

	private boolean poll() {
		this.loop.idle();
		return this.loop.beforePoll();
	}

	private Waits serve(Waits waits, long millis) {
		this.loop.next();
		this.stalls.arrive(waits, List.of());
		pass(millis);
		return waits;
	}

	private Waits accept() {
		this.loop.next();
		Waits waits = this.stalls.accept();
		pass(1);
		return waits;
	}

	private static long millis(Waits waits) {
		long nanos = 0;
		for (Waits.Wait wait = waits.latest(); wait != null; wait = wait.earlier()) {
			nanos += wait.nanos();
		}
		return TimeUnit.NANOSECONDS.toMillis(nanos);
	}

	@Test
	void requestsOfTheSamePollAndTheNextWaitedAndLaterOnesDidNot() {
		Waits guilty = serve(new Waits(), 200);
		Waits samePoll = serve(new Waits(), 1);
		assertThat(poll()).isTrue();
		Waits nextPoll = serve(new Waits(), 1);
		assertThat(poll()).isFalse();
		Waits later = serve(new Waits(), 1);
		assertThat(millis(guilty)).isZero();
		assertThat(millis(samePoll)).isEqualTo(200);
		assertThat(millis(nextPoll)).isEqualTo(200);
		assertThat(millis(later)).isZero();
		assertThat(nextPoll.latest().stall().delayed()).isEqualTo(2);
	}

	@Test
	void requestThatComesAfterAnEmptyPollDidNotWait() {
		serve(new Waits(), 200);
		poll();
		poll();
		pass(5);
		assertThat(millis(serve(new Waits(), 1))).isZero();
	}

	@Test
	void guiltyRequestIsNotDelayedByItsOwnStall() {
		Waits guilty = serve(new Waits(), 200);
		poll();
		assertThat(millis(serve(guilty, 1))).isZero();
		assertThat(millis(serve(new Waits(guilty.lastLoop(), guilty.lastSpanStart()), 1))).isZero();
	}

	@Test
	void norIfAnotherThreadTookItUpMeanwhile() {
		StallMark stall = this.stalls.markAt(this.clock.get());
		Waits guilty = serve(new Waits(), 10);
		SpanRecorder timer = new RecorderGroup("timers", this.clock::get).newWriter("timer", null);
		timer.next();
		timer.requests().stalls().arrive(guilty, List.of());
		pass(190);
		this.loop.next();
		this.stalls.arrive(guilty, List.of(stall));
		assertThat(stall.length()).isEqualTo(TimeUnit.MILLISECONDS.toNanos(200));
		assertThat(stall.delayed()).isZero();
	}

	@Test
	void requestIsCountedOnceForAStallThoughItHasManyEvents() {
		serve(new Waits(), 200);
		poll();
		Waits delayed = serve(serve(new Waits(), 1), 1);
		assertThat(millis(delayed)).isEqualTo(200);
		assertThat(delayed.latest().stall().delayed()).isOne();
	}

	@Test
	void connectionsThatAreAcceptedOneInEachPollAllWaited() {
		serve(new Waits(), 200);
		long end = this.clock.get();
		for (int i = 0; i < 40; i++) {
			assertThat(poll()).isTrue();
			assertThat(millis(accept())).isEqualTo(200);
		}
		assertThat(poll()).isTrue();
		// Only the backlog has waited so long, and not what else these polls find.
		assertThat(millis(serve(new Waits(), 1))).isZero();
		assertThat(this.stalls.hasBacklog(end)).isTrue();
		assertThat(poll()).isFalse();
		assertThat(this.stalls.hasBacklog(end)).isFalse();
		assertThat(millis(accept())).isZero();
	}

	@Test
	void steadyStreamOfConnectionsDoesNotWaitForEver() {
		serve(new Waits(), 200);
		Waits last = null;
		for (int i = 0; i < 2000; i++) {
			poll();
			last = accept();
		}
		assertThat(millis(last)).isZero();
	}

	@Test
	void timerWaitedOnlySinceItFellDue() {
		serve(new Waits(), 200);
		this.loop.next();
		this.loop.waited(TimeUnit.MILLISECONDS.toNanos(30));
		Waits timer = new Waits();
		this.stalls.arrive(timer, List.of());
		assertThat(millis(timer)).isEqualTo(30);
	}

	@Test
	void longRequestKeepsTheSumOfItsWaitsInBoundedMemory() {
		Waits stream = new Waits();
		for (int i = 0; i < 100; i++) {
			serve(new Waits(), 100);
			serve(stream, 1);
			poll();
			poll();
		}
		assertThat(millis(stream)).isEqualTo(10_000);
		assertThat(stream.latest().count()).isEqualTo(16);
	}

}
