package dev.loopmonitor.autoconfigure.hastur;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.hastur.HasturDelivery;
import dev.loopmonitor.hastur.bridge.HasturMeterRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.export.prometheus.PrometheusMetricsExportAutoConfiguration;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class HasturAutoConfigurationTests {

	@AutoClose
	private final Listener agent = new Listener();

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(HasturAutoConfiguration.class))
		.withPropertyValues(this.agent.portProperty());

	private final ApplicationContextRunner withMetrics = this.runner
		.withConfiguration(AutoConfigurations.of(MetricsAutoConfiguration.class,
				CompositeMeterRegistryAutoConfiguration.class, PrometheusMetricsExportAutoConfiguration.class));

	@Test
	void canBeSwitchedOff() {
		this.withMetrics.withPropertyValues("loopmonitor.hastur.enabled=false")
			.run((context) -> assertThat(context).doesNotHaveBean(Hastur.class));
	}

	@Test
	void sleepsUntilItIsCalled() {
		Set<Thread> before = Thread.getAllStackTraces().keySet();
		this.withMetrics.run((context) -> {
			assertThat(context).doesNotHaveBean(HasturMeterRegistry.class);
			List<Thread> started = Thread.getAllStackTraces()
				.keySet()
				.stream()
				.filter((thread) -> !before.contains(thread) && thread.getName().startsWith("hastur"))
				.toList();
			assertThat(started).map(Thread::getName).containsExactly("hastur-sender");
			await().until(() -> started.get(0).getState() == Thread.State.WAITING);
			context.getBean(Hastur.class).counter("a");
			assertThat(this.agent.await("a").get("client_pkt").asInt()).isEqualTo(1);
		});
	}

	@Test
	void appliesThePropertiesAndDeliversOnShutdown() {
		this.runner
			.withPropertyValues("loopmonitor.enabled=false", "loopmonitor.hastur.host=127.0.0.1",
					"loopmonitor.hastur.app-name=shop", "loopmonitor.hastur.prefix=eu.",
					"loopmonitor.hastur.labels.cloud.zone=b")
			.run((context) -> context.getBean(Hastur.class).gauge("a", 1.5));
		JsonNode labels = this.agent.await("eu.a").get("labels");
		assertThat(labels.get("app").asString()).isEqualTo("shop");
		assertThat(labels.get("cloud.zone").asString()).isEqualTo("b");
	}

	@Test
	void eachSourceOfTheAppNameBeatsThoseBeforeIt(@TempDir Path directory) throws IOException {
		Path unnamed = Files.writeString(directory.resolve("a.ecology"), "{}");
		Path named = Files.writeString(directory.resolve("b.ecology"), "{\"application\": \"ecology\"}");
		ApplicationContextRunner runner = this.runner.withPropertyValues("spring.application.name=spring");
		assertAppName(runner, "spring");
		assertAppName(runner.withBean(Ecology.class, () -> Ecology.builder().file(unnamed.toString()).read()),
				"spring");
		runner = runner.withBean(Ecology.class, () -> Ecology.builder().file(named.toString()).read());
		assertAppName(runner, "ecology");
		runner = runner.withPropertyValues("HASTUR_APP_NAME=variable");
		assertAppName(runner, "variable");
		assertAppName(runner.withPropertyValues("loopmonitor.hastur.app-name=property"), "property");
	}

	private static void assertAppName(ApplicationContextRunner runner, String name) {
		runner.run((context) -> assertThat(context.getBean(Hastur.class).appName()).isEqualTo(name));
	}

	@Test
	void heartbeatStartsBeforeOtherBeansScheduleTasks() {
		this.runner.withPropertyValues("loopmonitor.hastur.heartbeat=true")
			.withUserConfiguration(Scheduling.class)
			.run((context) -> {
				assertThat(context).hasNotFailed();
				this.agent.await("process_heartbeat");
				assertThat(this.agent.messages).extracting((message) -> message.get("type").asString())
					.startsWith("reg_process", "hb_process")
					.containsOnlyOnce("reg_process", "hb_process");
			});
	}

	@Test
	void processTimesStartUnderLazyInitialization() {
		this.runner.withPropertyValues("loopmonitor.hastur.process-times=true")
			.withInitializer(
					(context) -> context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
			.run((context) -> assertThat(
					this.agent.await((message) -> message.path("name").asString("").startsWith("hastur.process."))
						.get("value")
						.asDouble())
				.isPositive());
	}

	@Test
	void aUsersOwnClientReplacesOursAndGetsTheHeartbeat() {
		List<Map<String, Object>> messages = new CopyOnWriteArrayList<>();
		this.runner.withPropertyValues("loopmonitor.hastur.heartbeat=true")
			.withBean("own", Hastur.class, () -> Hastur.builder().deliverWith(messages::add).build())
			.run((context) -> assertThat(context).hasSingleBean(Hastur.class).hasBean("own"));
		assertThat(messages).extracting((message) -> message.get("name")).contains("process_heartbeat");
	}

	@Test
	void aDeliveryBeanReplacesUdp() {
		List<Map<String, Object>> messages = new CopyOnWriteArrayList<>();
		this.runner.withBean(HasturDelivery.class, () -> messages::add)
			.run((context) -> context.getBean(Hastur.class).mark("m"));
		assertThat(messages).extracting((message) -> message.get("name")).containsExactly("m");
	}

	@Test
	void needsNeitherNettyNorReactorNorMicrometer() {
		this.runner.withClassLoader(new FilteredClassLoader("io.netty", "reactor", "io.micrometer")).run((context) -> {
			assertThat(context).doesNotHaveBean("hasturLossMetrics");
			context.getBean(Hastur.class).counter("a");
			assertThat(this.agent.await("a").get("value").asInt()).isEqualTo(1);
		});
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			host           | udp://agent | no scheme or port
			port           | 70000       | from 1 to 65535
			queue-messages | 0           | from 1 to
			queue-bytes    | 10B         | from 1024 to
			flush-timeout  | 2h          | at most an hour
			step           | 1ms         | from 10ms to 1d
			""")
	void aBadValueStopsStartUpWithItsPropertyAndRemedy(String key, String value, String remedy) {
		String name = "loopmonitor.hastur." + key;
		this.runner.withPropertyValues("loopmonitor.hastur.publish-meters=true", name + "=" + value)
			.run((context) -> assertThat(context).getFailure()
				.rootCause()
				.isInstanceOf(InvalidConfigurationPropertyValueException.class)
				.hasMessageContainingAll(name, remedy));
	}

	@Test
	void lossesAreMeters() {
		this.withMetrics.withPropertyValues("loopmonitor.hastur.queue-bytes=1KB").run((context) -> {
			Hastur hastur = context.getBean(Hastur.class);
			hastur.log("x".repeat(2000));
			hastur.gauge("a", Double.NaN);
			assertThat(hastur.flush(Duration.ofSeconds(20))).isTrue();
			assertThat(context.getBean(PrometheusMeterRegistry.class).scrape()).contains(
					"loopmonitor_dropped_total{what=\"hastur-queue\"} 1.0",
					"loopmonitor_dropped_total{what=\"hastur-unsent\"} 1.0",
					"loopmonitor_errors_total{what=\"hastur\"} 0.0");
		});
	}

	@Test
	void publishesMetersEachIntervalBesidePrometheus() {
		this.withMetrics
			.withPropertyValues("loopmonitor.hastur.publish-meters=on", "loopmonitor.interval=100ms",
					"management.metrics.tags.region=eu")
			.run((context) -> {
				context.getBean(MeterRegistry.class).counter("orders", "kind", "cider").increment(3);
				JsonNode message = this.agent.await("orders");
				assertThat(message.get("value").asInt()).isEqualTo(3);
				assertThat(message.at("/labels/kind").asString()).isEqualTo("cider");
				assertThat(message.at("/labels/region").asString()).isEqualTo("eu");
				assertThat(context.getBean(PrometheusMeterRegistry.class).scrape())
					.contains("orders_total{kind=\"cider\",region=\"eu\"} 3.0", "what=\"hastur-meters\"");
			});
	}

	@Test
	void theLastCountsGoOutOnShutdown() {
		this.withMetrics.withPropertyValues("loopmonitor.hastur.publish-meters=true", "loopmonitor.hastur.step=1d")
			.run((context) -> context.getBean(MeterRegistry.class).counter("orders").increment(2));
		assertThat(this.agent.await("orders").get("value").asInt()).isEqualTo(2);
	}

	@Configuration(proxyBeanMethods = false)
	static class Scheduling {

		@Bean
		String task(Hastur hastur) {
			hastur.every(Duration.ofHours(1), hastur::heartbeat);
			return "scheduled";
		}

	}

}
