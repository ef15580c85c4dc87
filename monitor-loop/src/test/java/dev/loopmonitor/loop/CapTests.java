package dev.loopmonitor.loop;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.source.SpanSource;
import dev.loopmonitor.loop.source.SpanWriter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.local.LocalIoHandler;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Too many loops, groups or culprits leave memory and series capped, and are counted. */
class CapTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private static final int MAX_LOOPS = 1024;

	private final ManualLoops loops = new ManualLoops();

	private final LoopMonitor monitor = this.loops.monitor;

	private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

	@AfterEach
	void close() {
		this.loops.close();
	}

	private void catchUp() throws InterruptedException {
		assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
	}

	private List<String> series() throws InterruptedException {
		catchUp();
		return this.registry.scrape().lines().filter((line) -> !line.startsWith("#")).toList();
	}

	@Test
	void timedLoopsBeyondTheTableAreCountedAndLaterOnesFindRoom() throws InterruptedException {
		EventLoopGroup many = MonitoredLoops.group(this.monitor, "many", MAX_LOOPS + 6, LocalIoHandler.newFactory());
		try {
			assertThat(this.monitor.snapshot().groups().get(0).loops()).hasSize(MAX_LOOPS);
			assertThat(this.monitor.snapshot().dropped()).containsEntry("loops", 6L);
		}
		finally {
			ManualLoops.shutDown(many);
		}
		catchUp();
		this.loops.group("later", 2);
		assertThat(this.monitor.snapshot().groups().get(1).loops()).hasSize(2);
		assertThat(this.monitor.snapshot().dropped()).containsEntry("loops", 6L);
	}

	@Test
	void probedLoopsBeyondTheTableAreCountedAndLaterOnesFindRoom() {
		EventLoopGroup many = new MultiThreadIoEventLoopGroup(MAX_LOOPS + 6, LocalIoHandler.newFactory());
		try {
			Subscription first = this.monitor.watch("many", many);
			assertThat(this.monitor.snapshot().dropped()).containsEntry("loops", 6L);
			first.close();
			this.monitor.watch("later", List.of(many.next()));
			assertThat(this.monitor.snapshot().dropped()).containsEntry("loops", 6L);
		}
		finally {
			ManualLoops.shutDown(many);
		}
	}

	@ParameterizedTest(name = "timed: {0}")
	@ValueSource(booleans = { true, false })
	void twoHundredShortLivedGroupsAreReleased(boolean timed) throws InterruptedException {
		new LoopMetrics(this.monitor).bindTo(this.registry);
		List<WeakReference<Object>> remains = new ArrayList<>();
		for (int batch = 0; batch < 10; batch++) {
			runTwentyGroups("job" + batch + "-", timed, remains);
		}
		assertThat(series()).contains("loopmonitor_dropped_total{what=\"groups\"} 0.0");
		assertThat(this.monitor.snapshot().groups()).hasSize(32)
			.last()
			.extracting(GroupSnapshot::name)
			.isEqualTo("job9-19");
		await().atMost(PATIENCE).untilAsserted(() -> {
			System.gc();
			assertThat(remains).hasSize(600).filteredOn((reference) -> reference.get() != null).isEmpty();
		});
	}

	private void runTwentyGroups(String prefix, boolean timed, List<WeakReference<Object>> remains)
			throws InterruptedException {
		List<EventLoopGroup> groups = new ArrayList<>();
		try {
			for (int i = 0; i < 20; i++) {
				EventLoopGroup group = timed
						? MonitoredLoops.group(this.monitor, prefix + i, 1, NioIoHandler.newFactory())
						: new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
				groups.add(group);
				Thread thread = group.submit(Thread::currentThread).syncUninterruptibly().getNow();
				this.monitor.watch(prefix + i, group);
				List.of(group, group.next(), thread).forEach((part) -> remains.add(new WeakReference<>(part)));
			}
			catchUp();
			assertThat(this.monitor.snapshot().groups()).flatMap((group) -> group.loops())
				.hasSizeGreaterThanOrEqualTo(20);
		}
		finally {
			groups.forEach(ManualLoops::shutDown);
		}
		// A loop that seems asleep is probed, and so found ended, twice a second.
		this.loops.time.spend(Duration.ofSeconds(1));
		catchUp();
	}

	@Test
	void liveGroupsBeyondTheTableShareAName() {
		for (int i = 0; i < 34; i++) {
			this.monitor.source("job" + i).newWriter("loop", "test");
		}
		assertThat(this.monitor.snapshot().groups()).hasSize(33)
			.last()
			.extracting(GroupSnapshot::name)
			.isEqualTo("other");
		assertThat(this.monitor.snapshot().dropped()).containsEntry("groups", 2L);
	}

	@Test
	void groupThatLostItsNameKeepsItsSpansInReportsAndIsWatchedAgainOnARestart() throws InterruptedException {
		List<HistogramReport> reports = new ArrayList<>();
		this.monitor.monitorHistogram(HistogramOptions.every(Duration.ofSeconds(1)).withBuckets(), reports::add);
		SpanSource first = this.monitor.source("first");
		for (int i = 0; i < 40; i++) {
			SpanWriter loop = ((i == 0) ? first : this.monitor.source("job" + i)).newWriter("loop", "test");
			loop.next();
			loop.retire();
		}
		this.loops.time.advance(Duration.ofSeconds(1));
		assertThat(reports.get(0).buckets().get(0).count()).isEqualTo(40);
		assertThat(this.monitor.snapshot().groups()).extracting(GroupSnapshot::name).doesNotContain("first");
		first.newWriter("again", "test");
		catchUp();
		assertThat(this.monitor.snapshot().groups()).last().satisfies((group) -> {
			assertThat(group.name()).isEqualTo("first");
			assertThat(group.loops()).hasSize(1);
		});
	}

}
