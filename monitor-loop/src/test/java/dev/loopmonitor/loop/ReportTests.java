package dev.loopmonitor.loop;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.report.SpanOptions;
import dev.loopmonitor.loop.report.SpanReport;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoopGroup;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

/** em-monitor's two listeners, and where ours differ. */
class ReportTests {

	private static final Duration TEN_SECONDS = Duration.ofSeconds(10);

	private final ManualLoops loops = new ManualLoops();

	private final LoopMonitor monitor = this.loops.monitor;

	@AfterEach
	void close() {
		this.loops.close();
	}

	@Test
	void rawSpansComeInOrderAndEachReportStartsWhereTheLastEnded() {
		List<SpanReport> reports = new ArrayList<>();
		this.monitor.monitorSpans(TEN_SECONDS, reports::add);
		IoEventLoopGroup group = this.loops.group("shop", 2);
		this.loops.span(group.next(), Duration.ofSeconds(3));
		this.loops.span(group.next(), Duration.ofSeconds(1));
		this.loops.span(group.next(), Duration.ofSeconds(2));
		this.loops.time.advance(Duration.ofSeconds(14));
		assertThat(reports).hasSize(2);
		assertThat(reports.get(0).spans()).containsExactly(new SpanReport.Span("shop", "shop-1", 0, 3_000_000_000L),
				new SpanReport.Span("shop", "shop-2", 3_000_000_000L, 1_000_000_000L),
				new SpanReport.Span("shop", "shop-1", 4_000_000_000L, 2_000_000_000L));
		assertThat(reports.get(0).from()).isEqualTo(ManualLoops.START);
		assertThat(reports.get(1).from()).isEqualTo(reports.get(0).to()).isEqualTo(ManualLoops.START.plus(TEN_SECONDS));
		assertThat(reports.get(1).spans()).isEmpty();
	}

	@Test
	void spansBeyondTheBoundAreCountedAndStillMakeUpTheUtilisation() {
		List<SpanReport> reports = new ArrayList<>();
		EventLoop loop = this.loops.group("shop", 1).next();
		this.loops.span(loop, Duration.ofSeconds(1));
		this.monitor.monitorSpans(SpanOptions.every(TEN_SECONDS).withMaxSpansPerLoop(2), reports::add);
		for (int i = 0; i < 5; i++) {
			this.loops.span(loop, Duration.ofSeconds(1));
		}
		this.loops.time.advance(Duration.ofSeconds(5));
		this.loops.span(loop, Duration.ofSeconds(1));
		this.loops.time.advance(Duration.ofSeconds(9));
		assertThat(reports).extracting((report) -> report.spans().size()).containsExactly(2, 1);
		assertThat(reports).extracting(SpanReport::dropped).containsExactly(3L, 0L);
		assertThat(reports).extracting(SpanReport::utilisation).containsExactly(0.5, 0.1);
		assertThat(this.monitor.snapshot().dropped()).containsEntry("spans", 3L);
	}

	@Test
	void lateReportHasOneUtilisationTrueInHeightAndOneTrueInArea() {
		List<HistogramReport> reports = new ArrayList<>();
		this.monitor.monitorHistogram(HistogramOptions.every(TEN_SECONDS).withBuckets(), reports::add);
		this.loops.span(this.loops.group("shop", 1).next(), Duration.ofSeconds(25));
		this.loops.time.advance(Duration.ZERO);
		assertThat(reports.get(0).buckets()).containsExactly(new Bucket(null, 1, 25, 1, 2.5));
		assertThat(reports.get(0).loops()).isOne();
	}

	@Test
	void listenersHaveTheirOwnIntervalsAndBucketsAndCloseAlone() {
		List<HistogramReport> fine = new ArrayList<>();
		List<HistogramReport> coarse = new ArrayList<>();
		Subscription first = this.monitor.monitorHistogram(
				HistogramOptions.every(Duration.ofSeconds(1)).withBuckets(Duration.ofNanos(1234)), fine::add);
		this.monitor.monitorHistogram(HistogramOptions.every(TEN_SECONDS).withBuckets(Duration.ofNanos(1235)),
				coarse::add);
		EventLoop loop = this.loops.group("shop", 1).next();
		this.loops.span(loop, Duration.ofNanos(1234));
		this.loops.time.advance(Duration.ofSeconds(1));
		first.close();
		first.close();
		this.loops.span(loop, Duration.ofNanos(1235));
		this.loops.time.advance(Duration.ofSeconds(9));
		assertThat(fine).hasSize(1);
		assertThat(fine.get(0).buckets()).extracting(Bucket::count).containsExactly(0L, 1L);
		assertThat(coarse.get(0).buckets()).extracting(Bucket::count).containsExactly(1L, 1L);
	}

	@Test
	void throwingListenerIsCountedAndStaysAttached() {
		this.monitor.monitorHistogram(TEN_SECONDS, (report) -> {
			throw new AssertionError("planted");
		});
		this.loops.time.advance(TEN_SECONDS.multipliedBy(3));
		assertThat(this.monitor.snapshot().errors()).containsEntry("listener", 3L);
	}

	@Test
	void hungListenerHoldsUpNoOtherAndNotTheClosing() {
		CountDownLatch never = new CountDownLatch(1);
		Set<String> threads = ConcurrentHashMap.newKeySet();
		AtomicInteger hung = new AtomicInteger();
		AtomicInteger reports = new AtomicInteger();
		try (LoopMonitor real = LoopMonitor.builder().build()) {
			real.monitorHistogram(Duration.ofMillis(5), (report) -> {
				hung.incrementAndGet();
				Latches.await(never);
			});
			real.monitorSpans(Duration.ofMillis(5), (report) -> {
				threads.add(Thread.currentThread().getName());
				reports.incrementAndGet();
			});
			await().until(() -> reports.get() > 20);
			assertThat(hung).hasValue(1);
		}
		assertThat(threads).allMatch((name) -> name.startsWith("loopmonitor-listener"));
	}

	@Test
	void listenersAreBounded() {
		assertThatIllegalStateException().isThrownBy(() -> {
			for (int i = 0; i < 129; i++) {
				this.monitor.onStall((stall) -> {
				});
			}
		}).withMessageContaining("128 listeners");
	}

	@Test
	void snapshotHasTheLifetimeAndTheLastIntervalAsConfigured() {
		HistogramOptions options = HistogramOptions.every(TEN_SECONDS)
			.withBuckets(Duration.ofSeconds(1))
			.withStacked(true);
		try (ManualLoops loops = new ManualLoops(LoopMonitor.builder().histogram(options))) {
			EventLoop loop = loops.group("shop", 1).next();
			loops.span(loop, Duration.ofMillis(500));
			assertThat(loops.monitor.snapshot().groups().get(0).lastInterval()).isNull();
			loops.time.advance(TEN_SECONDS);
			loops.span(loop, Duration.ofSeconds(2));
			GroupSnapshot group = loops.monitor.snapshot().groups().get(0);
			assertThat(group.histogram()).extracting(Bucket::seconds).containsExactly(0.5, 2.0);
			assertThat(group.lastInterval().histogram()).extracting(Bucket::seconds).containsExactly(0.5, 0.5);
			assertThat(group.loops().get(0).busy()).isEqualTo(Duration.ofMillis(2500));
		}
	}

}
