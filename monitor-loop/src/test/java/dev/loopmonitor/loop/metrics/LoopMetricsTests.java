package dev.loopmonitor.loop.metrics;

import java.time.Duration;
import java.util.List;

import dev.loopmonitor.loop.ManualLoops;
import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.publish.CulpritTotals;
import dev.loopmonitor.loop.stall.Cause;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoopGroup;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

class LoopMetricsTests {

	private final CulpritTotals culprits = new CulpritTotals();

	private final ManualLoops loops = new ManualLoops();

	private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

	@AfterEach
	void close() {
		this.loops.close();
	}

	private void bind() {
		new LoopMetrics(this.loops.monitor, CulpritSeriesReader.of(this.loops.monitor, this.culprits))
			.bindTo(this.registry);
		new PrometheusSpanHistogram(this.loops.monitor, this.registry);
	}

	private List<String> series() throws InterruptedException {
		assertThat(this.loops.monitor.catchUp(Duration.ofSeconds(60))).isTrue();
		return this.registry.scrape().lines().filter((line) -> !line.startsWith("#")).toList();
	}

	@Test
	void scrapeHasCountersAndATrueHistogram() throws InterruptedException {
		bind();
		System.gc();
		EventLoop loop = this.loops.group("shop", 1).next();
		this.loops.span(loop, Duration.ofMillis(10));
		this.loops.span(loop, Duration.ofMillis(1490));
		assertThat(series()).contains("loopmonitor_spans_total{bucket=\"0.01\",group=\"shop\"} 0.0",
				"loopmonitor_spans_total{bucket=\"0.1\",group=\"shop\"} 1.0",
				"loopmonitor_span_time_seconds_total{bucket=\"10\",group=\"shop\"} 1.49",
				"loopmonitor_span_duration_seconds_bucket{group=\"shop\",le=\"0.005\"} 0",
				"loopmonitor_span_duration_seconds_bucket{group=\"shop\",le=\"0.01\"} 1",
				"loopmonitor_span_duration_seconds_bucket{group=\"shop\",le=\"+Inf\"} 2",
				"loopmonitor_span_duration_seconds_sum{group=\"shop\"} 1.5",
				"loopmonitor_loop_busy_seconds_total{group=\"shop\",loop=\"shop-1\"} 1.5",
				"loopmonitor_loop_stalled_seconds_total{group=\"shop\",loop=\"shop-1\"} 1.49",
				"loopmonitor_loop_lag_seconds{group=\"shop\",loop=\"shop-1\"} 1.49");
		this.loops.time.advance(Duration.ofSeconds(65));
		assertThat(series()).contains("loopmonitor_loop_lag_seconds{group=\"shop\",loop=\"shop-1\"} 1.49");
		this.loops.time.advance(Duration.ofSeconds(25));
		assertThat(series()).contains("loopmonitor_loop_lag_seconds{group=\"shop\",loop=\"shop-1\"} 0.0");
	}

	@Test
	void commonTagsAndFiltersApplyToEverySeries() throws InterruptedException {
		this.registry.config()
			.commonTags("cloud.region", "a\"b")
			.meterFilter(MeterFilter.deny((id) -> "secret".equals(id.getTag("group"))));
		bind();
		this.loops.group("shop", 1);
		this.loops.group("secret", 1);
		assertThat(series()).anyMatch((line) -> line.startsWith("loopmonitor_span_duration_seconds_bucket"))
			.allMatch((line) -> line.contains("cloud_region=\"a\\\"b\""))
			.noneMatch((line) -> line.contains("secret"));
	}

	@Test
	void histogramCanBeDeniedByName() throws InterruptedException {
		this.registry.config().meterFilter(MeterFilter.denyNameStartsWith("loopmonitor.span.duration"));
		bind();
		this.loops.group("shop", 1);
		assertThat(series()).isNotEmpty().noneMatch((line) -> line.contains("span_duration"));
	}

	@Test
	void fourLoopsAndADozenCulpritsStayWithinTwoHundredSeries() throws InterruptedException {
		for (int i = 0; i < 12; i++) {
			this.culprits.add(new CulpritKey("c" + i, "shop.Shop.run", Cause.CPU), "GET /", 1);
		}
		bind();
		this.loops.group("shop", 4);
		assertThat(series()).hasSizeBetween(100, 200)
			.contains(
					"loopmonitor_culprit_code{cause=\"cpu\",culprit=\"c7\",frame=\"shop.Shop.run\",route=\"GET /\"} 1.0");
	}

	@Test
	void twoHundredShortLivedGroupsStayCappedAndTheLatestKeepTheirNames() throws InterruptedException {
		SimpleMeterRegistry simple = new SimpleMeterRegistry();
		new LoopMetrics(this.loops.monitor).bindTo(simple);
		int atHundred = 0;
		for (int i = 1; i <= 200; i++) {
			IoEventLoopGroup group = this.loops.group("job" + i, 1);
			group.submit(() -> this.loops.time.spend(Duration.ofMillis(10))).syncUninterruptibly();
			ManualLoops.shutDown(group);
			if (i % 100 == 0) {
				assertThat(this.loops.monitor.catchUp(Duration.ofSeconds(60))).isTrue();
				atHundred = (i == 100) ? simple.getMeters().size() : atHundred;
				assertThat(simple.get("loopmonitor.loop.busy").tag("group", "job" + i).functionCounter().count())
					.isCloseTo(0.01, within(1e-6));
			}
		}
		assertThat(simple.getMeters()).hasSize(atHundred);
		assertThat(this.loops.monitor.snapshot().groups()).hasSize(32);
	}

	@Test
	void culpritOfTwoRoutesHasOneCodeSeriesAndTimeForEach() throws InterruptedException {
		CulpritKey culprit = new CulpritKey("c1", "shop.Shop.run", Cause.IO);
		this.culprits.add(culprit, "GET /b", 3_000_000_000L);
		bind();
		this.culprits.add(culprit, "GET /a", 1_000_000_000L);
		this.loops.group("shop", 1);
		assertThat(series()).filteredOn((line) -> line.contains("culprit=\"c1\""))
			.containsExactlyInAnyOrder(
					"loopmonitor_culprit_code{cause=\"io\",culprit=\"c1\",frame=\"shop.Shop.run\",route=\"GET /a, GET /b\"} 1.0",
					"loopmonitor_culprit_time_seconds_total{cause=\"io\",culprit=\"c1\"} 4.0",
					"loopmonitor_culprit_route_time_seconds_total{culprit=\"c1\",route=\"GET /a\"} 1.0",
					"loopmonitor_culprit_route_time_seconds_total{culprit=\"c1\",route=\"GET /b\"} 3.0");
	}

	@Test
	void thousandCulpritsGetTwentySeriesAndTheRestShareOne() throws InterruptedException {
		for (int i = 0; i < 1000; i++) {
			this.culprits.add(new CulpritKey("c" + i, "shop.Shop.run" + i, Cause.CPU), "GET /" + i, 1_000_000_000);
		}
		bind();
		List<String> series = series();
		assertThat(series).filteredOn((line) -> line.startsWith("loopmonitor_culprit_code")).hasSize(20);
		assertThat(series).filteredOn((line) -> line.startsWith("loopmonitor_culprit_time_seconds_total{cause=\"cpu\""))
			.hasSize(21)
			.filteredOn((line) -> !line.endsWith(" 1.0"))
			.containsExactly("loopmonitor_culprit_time_seconds_total{cause=\"cpu\",culprit=\"other\"} 980.0");
	}

}
