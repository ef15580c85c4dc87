package dev.loopmonitor.loop.metrics;

import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.loop.ManualLoops;
import dev.loopmonitor.loop.reader.MonitorReader;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class RegistryBindingTests {

	private final ManualLoops loops = new ManualLoops();

	private final LoopMetrics metrics = new LoopMetrics(this.loops.monitor);

	@AfterEach
	void close() {
		this.loops.close();
	}

	private void addGroup(String name) throws InterruptedException {
		this.loops.group(name, 1);
		assertThat(this.loops.monitor.catchUp(Duration.ofSeconds(60))).isTrue();
	}

	private static void awaitCollection(WeakReference<?> reference) {
		await().atMost(Duration.ofSeconds(60)).until(() -> {
			System.gc();
			return reference.get() == null;
		});
	}

	@Test
	void closingTakesTheMetersOutAndLetsGoOfTheRegistry() throws InterruptedException {
		MeterRegistry registry = new SimpleMeterRegistry();
		this.metrics.bindTo(registry);
		this.metrics.bindTo(registry);
		addGroup("early");
		assertThat(registry.find("loopmonitor.loop.busy").meters()).hasSize(1);
		this.metrics.close();
		addGroup("late");
		assertThat(registry.getMeters()).isEmpty();
		WeakReference<MeterRegistry> reference = new WeakReference<>(registry);
		registry = null;
		awaitCollection(reference);
	}

	@Test
	void aClosedRegistryIsLetGoOfAtTheNextChange() throws InterruptedException {
		WeakReference<MeterRegistry> reference = bindAndClose();
		addGroup("late");
		awaitCollection(reference);
		MeterRegistry next = new SimpleMeterRegistry();
		this.metrics.bindTo(next);
		assertThat(next.find("loopmonitor.loop.busy").meters()).hasSize(1);
	}

	@Test
	void theSeriesOfAGroupThatIsNoLongerListedGo() throws InterruptedException {
		Set<String> evicted = ConcurrentHashMap.newKeySet();
		MonitorReader real = this.loops.monitor.reader();
		MonitorReader reader = (MonitorReader) Proxy.newProxyInstance(getClass().getClassLoader(),
				new Class<?>[] { MonitorReader.class },
				(proxy, method, arguments) -> method.getName().equals("groups")
						? real.groups().stream().filter((group) -> !evicted.contains(group.name())).toList()
						: method.invoke(real, arguments));
		PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
		new LoopMetrics(this.loops.monitor, reader).bindTo(registry);
		new PrometheusSpanHistogram(reader, registry);
		addGroup("short-lived");
		assertThat(registry.scrape()).contains("loopmonitor_span_duration_seconds_count{group=\"short-lived\"}");
		evicted.add("short-lived");
		addGroup("next");
		assertThat(registry.scrape()).contains("loopmonitor_span_duration_seconds_count{group=\"next\"}")
			.doesNotContain("short-lived");
	}

	private WeakReference<MeterRegistry> bindAndClose() {
		MeterRegistry registry = new SimpleMeterRegistry();
		this.metrics.bindTo(registry);
		registry.close();
		return new WeakReference<>(registry);
	}

}
