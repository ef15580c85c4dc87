package dev.loopmonitor.hastur;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;

import dev.loopmonitor.hastur.Hastur.StartOption;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

class SchedulerTests {

	private static final Duration FIVE_SECONDS = Duration.ofSeconds(5);

	private final ManualClock clock = new ManualClock();

	private final LongAdder failures = new LongAdder();

	/** Never started: the tests call {@link Scheduler#check} themselves. */
	private final Scheduler scheduler = new Scheduler(this.clock, this.failures);

	private final List<String> runs = new ArrayList<>();

	private final List<Map<String, Object>> messages = new CopyOnWriteArrayList<>();

	@AutoClose
	private final Hastur hastur = Hastur.builder()
		.clock(this.clock)
		.flushTimeout(Duration.ofSeconds(20))
		.deliverWith(this.messages::add)
		.build();

	@Test
	void eachPeriodGetsItsTurnsInADay() {
		List<Duration> periods = List.of(FIVE_SECONDS, Duration.ofMinutes(1), Duration.ofHours(1), Duration.ofDays(1));
		periods.forEach((period) -> this.scheduler.every(period, () -> this.runs.add(period.toString())));
		for (int i = 0; i < 86_400 / 3; i++) {
			pass(3);
		}
		assertThat(periods).map((period) -> Collections.frequency(this.runs, period.toString()))
			.containsExactly(17_280, 1440, 24, 1);
	}

	@Test
	void aNewTaskWaitsForItsPeriodsNextTurn() {
		pass(8);
		this.scheduler.every(FIVE_SECONDS, () -> this.runs.add("run"));
		pass(1);
		assertThat(this.runs).isEmpty();
		pass(1);
		assertThat(this.runs).hasSize(1);
	}

	@Test
	void aClockThatJumpsCausesNeitherABurstNorASilence() {
		this.scheduler.every(FIVE_SECONDS, () -> this.runs.add("run"));
		pass(3600);
		pass(1);
		assertThat(this.runs).hasSize(1);
		pass(-7200);
		pass(5);
		assertThat(this.runs).hasSize(2);
	}

	@Test
	void aThrowingTaskEndsNothing() {
		this.scheduler.every(FIVE_SECONDS, () -> {
			throw new AssertionError("planted");
		});
		this.scheduler.every(FIVE_SECONDS, () -> this.runs.add("run"));
		pass(5);
		pass(5);
		assertThat(this.runs).hasSize(2);
		assertThat(this.failures.sum()).isEqualTo(2);
	}

	@Test
	void refusesOtherPeriodsAndTooManyTasks() {
		assertThatIllegalArgumentException()
			.isThrownBy(() -> this.scheduler.every(Duration.ofSeconds(6), this.runs::clear))
			.withMessageContaining("5 seconds, a minute");
		for (int i = 0; i < Scheduler.MAX_TASKS; i++) {
			this.scheduler.every(FIVE_SECONDS, this.runs::clear);
		}
		assertThatIllegalStateException().isThrownBy(() -> this.scheduler.every(FIVE_SECONDS, this.runs::clear));
	}

	@Test
	void startRegistersOnceAndBeatsEveryMinuteUntilStop() {
		this.hastur.start();
		this.hastur.start();
		AtomicReference<Thread> thread = new AtomicReference<>();
		this.hastur.every(Duration.ofMinutes(1), () -> thread.set(Thread.currentThread()));
		assertThat(this.hastur.isSchedulerRunning()).isTrue();
		this.clock.advance(Duration.ofMinutes(1));
		await().until(() -> thread.get() != null);
		this.hastur.stop();
		this.hastur.flush();
		assertThat(this.hastur.isSchedulerRunning()).isFalse();
		assertThat(thread.get().isAlive()).isFalse();
		assertThat(this.messages).extracting((message) -> message.get("type"))
			.containsExactly("reg_process", "hb_process", "info_process", "info_process", "hb_process");
		assertThat(this.messages.get(2).get("data").toString()).contains("jackson-core");
	}

	@Test
	void everyNeedsARunningScheduler() {
		this.hastur.start(StartOption.NO_SCHEDULER);
		assertThatIllegalStateException().isThrownBy(() -> this.hastur.every(FIVE_SECONDS, this.runs::clear))
			.withMessageContaining("Call start()");
		this.hastur.close();
		assertThatIllegalStateException().isThrownBy(this.hastur::start).withMessageContaining("closed");
	}

	@Test
	void cpuTimesAreReadPastACommandNameWithBrackets(@TempDir Path directory) throws IOException {
		Path stat = Files.writeString(directory.resolve("stat"), "7 (a) b) S 1 7 7 0 -1 4 9 0 0 0 150 25 3 4 20 0\n");
		ProcessInfo.sendCpuTimes(this.hastur, stat);
		this.hastur.flush();
		assertThat(this.messages).extracting((message) -> message.get("name") + "=" + message.get("value"))
			.containsExactly("hastur.process.utime=1.5", "hastur.process.stime=0.25", "hastur.process.cutime=0.03",
					"hastur.process.cstime=0.04");
	}

	@Test
	void withoutProcOnlyTheSumIsSent(@TempDir Path directory) {
		ProcessInfo.sendCpuTimes(this.hastur, directory.resolve("missing"));
		this.hastur.flush();
		assertThat(this.messages).extracting((message) -> message.get("name"))
			.containsExactly("hastur.process.cputime");
	}

	private void pass(int seconds) {
		this.clock.advance(Duration.ofSeconds(seconds));
		this.scheduler.check();
	}

}
