package dev.loopmonitor.loop;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import dev.loopmonitor.loop.stall.Stall;
import io.netty.channel.EventLoop;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What waits for a hung listener or log is bounded, and the rest is counted. */
class BacklogTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private static final int BACKLOG = 256;

	private static final int EXCESS = 44;

	/** The lowest threshold gives the watchdog its quickest rounds. */
	private final ManualLoops loops = new ManualLoops(LoopMonitor.builder().stallThreshold(Duration.ofMillis(5)));

	private final LoopMonitor monitor = this.loops.monitor;

	private final EventLoop loop = this.loops.group("shop", 1).next();

	private final BlockingQueue<Stall> opened = new LinkedBlockingQueue<>();

	private final BlockingQueue<Stall> ended = new LinkedBlockingQueue<>();

	private final CountDownLatch release = new CountDownLatch(1);

	@BeforeEach
	void listen() throws InterruptedException {
		this.monitor.onOpenStall(this.opened::add);
		this.monitor.onStall(this.ended::add);
		// The monitor's own listeners would fall behind while they load their classes.
		stall();
		assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
	}

	@AfterEach
	void close() {
		this.release.countDown();
		this.loops.close();
	}

	/** Makes a stall so long that it is always logged twice: open, and at its end. */
	private Stall stall() {
		this.loop.execute(() -> {
			this.loops.time.spend(Duration.ofSeconds(11));
			next(this.opened);
		});
		return next(this.ended);
	}

	private List<Stall> stalls(int count) {
		return Stream.generate(this::stall).limit(count).toList();
	}

	private static Stall next(BlockingQueue<Stall> stalls) {
		try {
			Stall stall = stalls.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
			assertThat(stall).as("the next stall").isNotNull();
			return stall;
		}
		catch (InterruptedException ex) {
			throw new AssertionError(ex);
		}
	}

	private long dropped(String what) {
		return this.monitor.snapshot().dropped().get(what);
	}

	@Test
	void hungListenerLosesCountedStallsAndRecovers() throws InterruptedException {
		List<Stall> heard = new CopyOnWriteArrayList<>();
		this.monitor.onStall((stall) -> {
			Latches.await(this.release);
			heard.add(stall);
		});
		List<Stall> stalls = stalls(BACKLOG + EXCESS);
		await().atMost(PATIENCE).until(() -> dropped("listener-events") >= EXCESS);
		this.release.countDown();
		assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
		assertThat(heard).isEqualTo(stalls.subList(0, BACKLOG));
		Stall later = stall();
		assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
		assertThat(heard).hasSize(BACKLOG + 1).endsWith(later);
		assertThat(dropped("listener-events")).isEqualTo(EXCESS);
	}

	@Test
	void hungAppenderLosesCountedEntriesAndRecovers() throws InterruptedException {
		AtomicInteger notices = new AtomicInteger();
		this.monitor.onStallNotice((notice) -> notices.incrementAndGet());
		try (HungAppender appender = new HungAppender()) {
			stalls((BACKLOG + EXCESS) / 2);
			await().atMost(PATIENCE).until(() -> notices.get() == BACKLOG + EXCESS);
			assertThat(appender.callers()).as("threads lost to the appender").isOne();
			appender.release();
			assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
			// The log also takes the odd entry that is not about a stall.
			long dropped = dropped("log-entries");
			assertThat(dropped).isBetween((long) EXCESS, EXCESS + 10L);
			assertThat(appender.messages()).hasSizeBetween(BACKLOG, BACKLOG + 10);
			appender.messages().clear();
			Stall later = stall();
			assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
			assertThat(appender.messages()).contains(later.report());
			assertThat(dropped("log-entries")).isEqualTo(dropped);
		}
	}

}
