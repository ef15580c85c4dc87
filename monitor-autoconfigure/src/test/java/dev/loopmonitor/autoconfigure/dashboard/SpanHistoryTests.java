package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.ManualTime;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

class SpanHistoryTests {

	private static final Instant START = Instant.parse("2026-03-01T10:00:00Z");

	private static final Duration INTERVAL = Duration.ofSeconds(2);

	private final ManualTime time = new ManualTime(START);

	private final AtomicLong secondsSetBack = new AtomicLong();

	private final LoopMonitor monitor = LoopMonitor.builder()
		.time(this.time)
		.clock(() -> this.time.instant().minusSeconds(this.secondsSetBack.get()))
		.stallThreshold(Duration.ofHours(1))
		.build();

	private final SpanHistory history = history();

	private final EventLoopGroup loops = MonitoredLoops.group(this.monitor, "web", 3, NioIoHandler.newFactory());

	private SpanHistory history() {
		return new SpanHistory(this.monitor, INTERVAL, List.of(Duration.ofSeconds(1), Duration.ofMillis(10)), 4);
	}

	@AfterEach
	void close() {
		this.loops.shutdownGracefully(0, 0, TimeUnit.SECONDS).syncUninterruptibly();
		this.monitor.close();
	}

	@Test
	void aPointHoldsTheSecondsOfItsOwnIntervalInEachBucket() {
		spans(4, 5, 300);
		this.time.advance(Duration.ofMillis(1691));
		spans(20);
		this.time.advance(Duration.ofMillis(1980));
		List<Point> points = this.history.read(null).points();
		assertThat(ends(this.history.read(null))).containsExactly(2L, 4L);
		assertThat(points.get(0).groups()).singleElement().satisfies((group) -> {
			assertThat(group.name()).isEqualTo("web");
			assertThat(group.loops()).isEqualTo(3);
			assertThat(group.seconds()).containsExactly(0.009f, 0.3f, 0f);
		});
		assertThat(points.get(1).groups().get(0).seconds()).containsExactly(0f, 0.02f, 0f);
	}

	@Test
	void aLateIntervalSaysHowLongItTook() {
		spans(5000);
		this.time.advance(Duration.ZERO);
		pass(1);
		List<Point> points = this.history.read(null).points();
		assertThat(points.get(0).elapsedSeconds()).isCloseTo(5, within(1e-9));
		assertThat(points.get(1).elapsedSeconds()).isCloseTo(2, within(1e-9));
	}

	@Test
	void onlyTheLatestPointsAreKept() {
		pass(1000);
		assertThat(ends(this.history.read(null))).containsExactly(1994L, 1996L, 1998L, 2000L);
	}

	@Test
	void aCursorGivesWhatFollowsItWhoeverElseReads() {
		pass(2);
		String cursor = this.history.read(null).cursor();
		assertThat(this.history.read(cursor).points()).isEmpty();
		pass(3);
		this.monitor.snapshot();
		assertThat(this.history.read(null).points()).hasSize(4);
		SpanHistory.Page page = this.history.read(cursor);
		assertThat(page.whole()).isFalse();
		assertThat(ends(page)).containsExactly(6L, 8L, 10L);
		assertThat(this.history.read(cursor)).isEqualTo(page);
	}

	@Test
	void aReaderThatHasMissedPointsStartsAgain() {
		String cursor = this.history.read(null).cursor();
		pass(4);
		assertThat(this.history.read(cursor).whole()).isFalse();
		pass(1);
		assertThat(this.history.read(cursor).whole()).isTrue();
	}

	@Test
	void aCursorFromAnotherRunStartsAgain() {
		SpanHistory other = history();
		pass(2);
		SpanHistory.Page page = this.history.read(other.read(null).cursor());
		assertThat(page.whole()).isTrue();
		assertThat(page.points()).hasSize(2);
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "", "x", "-1", "3", "9223372036854775807", "-9223372036854775808", "99999999999999999999" })
	void aDamagedCursorStartsAgain(String ending) {
		pass(2);
		SpanHistory.Page page = this.history.read(this.history.read(null).cursor().replaceFirst("2$", ending));
		assertThat(page.whole()).isTrue();
		assertThat(page.points()).hasSize(2);
	}

	@Test
	void pointsStayInOrderWhenTheClockIsSetBack() {
		pass(3);
		String cursor = this.history.read(null).cursor();
		this.secondsSetBack.set(5);
		pass(1);
		SpanHistory.Page page = this.history.read(cursor);
		assertThat(page.whole()).isTrue();
		assertThat(ends(page)).containsExactly(2L, 3L);
		pass(1);
		assertThat(ends(this.history.read(page.cursor()))).containsExactly(5L);
	}

	@Test
	void closingEndsTheRecording() {
		pass(1);
		this.history.close();
		pass(2);
		assertThat(ends(this.history.read(null))).containsExactly(2L);
	}

	@Test
	void aCapacityOfZeroIsRefused() {
		assertThatIllegalArgumentException().isThrownBy(() -> new SpanHistory(this.monitor, INTERVAL, List.of(), 0))
			.withMessageContaining("capacity is 0");
	}

	private void pass(int intervals) {
		this.time.advance(INTERVAL.multipliedBy(intervals));
	}

	private void spans(int... millis) {
		var loop = this.loops.next();
		for (int length : millis) {
			loop.execute(() -> this.time.spend(Duration.ofMillis(length)));
		}
		loop.submit(() -> true).syncUninterruptibly();
		// That task's own span must end too, or it would take in the time that passes
		// next.
		await().pollDelay(Duration.ZERO)
			.pollInterval(Duration.ofMillis(1))
			.until(() -> this.monitor.reader()
				.groups()
				.stream()
				.flatMap((group) -> group.loops().stream())
				.allMatch((each) -> each.currentSpanNanos() == 0));
	}

	private static List<Long> ends(SpanHistory.Page page) {
		return page.points().stream().map((point) -> Duration.between(START, point.to()).toSeconds()).toList();
	}

}
