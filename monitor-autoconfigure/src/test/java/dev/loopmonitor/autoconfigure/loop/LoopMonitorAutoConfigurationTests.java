package dev.loopmonitor.autoconfigure.loop;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpointAutoConfiguration;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorHealthAutoConfiguration;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorMetricsAutoConfiguration;
import dev.loopmonitor.autoconfigure.duration.DurationCheckAutoConfiguration;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.ManualTime;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.http.client.ReactorResourceFactory;
import reactor.netty.resources.LoopResources;
import shop.Work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.awaitility.Awaitility.await;

@ExtendWith(OutputCaptureExtension.class)
class LoopMonitorAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(LoopMonitorAutoConfiguration.class,
				DurationCheckAutoConfiguration.class, LoopMonitorEndpointAutoConfiguration.class,
				LoopMonitorHealthAutoConfiguration.class, LoopMonitorMetricsAutoConfiguration.class));

	private ApplicationContextRunner withYaml(String yaml) throws IOException {
		PropertySource<?> source = new YamlPropertySourceLoader()
			.load("yaml", new ByteArrayResource(yaml.getBytes(StandardCharsets.UTF_8)))
			.get(0);
		return this.runner.withInitializer((context) -> context.getEnvironment().getPropertySources().addFirst(source));
	}

	@Test
	void endpointIsNotExposedAndTheStartUpLineSaysHow(CapturedOutput output) {
		this.runner.run((context) -> assertThat(context).hasSingleBean(LoopMonitor.class)
			.doesNotHaveBean(LoopMonitorEndpoint.class));
		assertThat(output.getAll()).containsOnlyOnce("add loopmonitor to management.endpoints.web.exposure.include");
	}

	@ParameterizedTest
	@ValueSource(strings = { "[2s, 500us, 2000ms]", "2s , 500us,PT2S", "\n    - ${slow:2s}\n    - 500000ns" })
	void bucketsMayComeInAnyOrderFormAndUnit(String buckets) throws IOException {
		ManualTime time = new ManualTime(Instant.EPOCH);
		withYaml("loopmonitor:\n  interval: 5s\n  stacked: true\n  buckets: " + buckets)
			.withBean(LoopMonitorBuilderCustomizer.class, () -> (builder) -> builder.time(time))
			.run((context) -> {
				LoopMonitor monitor = context.getBean(LoopMonitor.class);
				IoEventLoopGroup group = MonitoredLoops.group(monitor, "jobs", 1, NioIoHandler.newFactory());
				group.execute(() -> time.spend(Duration.ofSeconds(1)));
				group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
				time.advance(Duration.ofSeconds(4));
				assertThat(monitor.snapshot().groups()).filteredOn((found) -> found.name().equals("jobs"))
					.flatExtracting((found) -> found.lastInterval().histogram())
					.extracting((bucket) -> bucket.label() + "=" + bucket.seconds())
					.containsExactly("0.0005=0.0", "2=1.0", "+Inf=1.0");
			});
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			interval: 60                            | interval                   | 60 has no unit
			interval: 0s                            | interval                   | above zero
			interval: -5s                           | interval                   | is negative
			interval: 1.5s                          | interval                   | whole number
			buckets: [0.001, 0.01]                  | buckets[0]                 | has no unit
			buckets: 1ms, 10                        | buckets                    | 10 has no unit
			buckets: [1s, 0ms]                      | buckets                    | above zero
			stall.threshold: ${limit:50}            | stall.threshold            | has no unit
			stall.threshold: 1ms                    | stall.threshold            | from 5ms
			stall.application-packages: com.shop.*  | stall.application-packages | no wildcard
			stall.muted: Stock.reserve              | stall.muted                | Copy one from the log
			health.stuck-after: 0s                  | health.stuck-after         | at least 50ms
			stall.threshold: off                    | stall.threshold            | YAML reads off
			buckets: [1s, off]                      | buckets[1]                 | Give a duration
			stall: 50ms                             | stall                      | It is a section
			stacked: maybe                          | stacked                    | Give true or false
			skew-after: 0s                          | skew-after                 | above zero
			""")
	void badValueStopsStartUpWithTheRemedy(String line, String property, String remedy) throws IOException {
		assertRefused(withYaml("loopmonitor:\n  " + line), "loopmonitor." + property, remedy);
	}

	@Test
	void theDefaultOfStuckAfterFollowsALongThreshold() {
		this.runner.withPropertyValues("loopmonitor.stall.threshold=1m")
			.run((context) -> assertThat(context.getBean(LoopMonitorProperties.class).getHealth().getStuckAfter())
				.hasMinutes(1));
		assertThat(new LoopMonitorProperties().getHealth().getStuckAfter()).hasSeconds(30);
	}

	@ParameterizedTest
	@CsvSource({ "shop, com.mylib", "com.mylib, shop" })
	void theApplicationsOwnPackagesAndTheConfiguredOnesBothGetTheBlame(String own, String configured) {
		this.runner
			.withInitializer((context) -> AutoConfigurationPackages.register((BeanDefinitionRegistry) context, own))
			.withPropertyValues("loopmonitor.stall.application-packages=" + configured)
			.run((context) -> {
				LoopMonitor monitor = context.getBean(LoopMonitor.class);
				IoEventLoopGroup group = MonitoredLoops.group(monitor, "jobs", 1, NioIoHandler.newFactory());
				// AssertJ's frames are further in, and get the blame unless shop is
				// listed.
				CompletableFuture<Void> release = new CompletableFuture<>();
				try {
					group.execute(() -> Work.call(() -> assertThatNoException().isThrownBy(release::join)));
					await().atMost(RunningShop.PATIENCE)
						.until(() -> monitor.snapshot()
							.stalls()
							.stream()
							.anyMatch((stall) -> String.valueOf(stall.frame()).startsWith("shop.Work.call")));
				}
				finally {
					release.complete(null);
					group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
				}
			});
	}

	@Test
	void aResourceFactoryWhoseSupplierCannotBeReadIsWarnedOf(CapturedOutput output) {
		ResourceFactoryPostProcessor processor = new ResourceFactoryPostProcessor(
				new StaticListableBeanFactory().getBeanProvider(LoopMonitor.class), "renamedBySpring");
		ReactorResourceFactory factory = new ReactorResourceFactory();
		processor.postProcessBeforeInitialization(factory, "global");
		factory.setUseGlobalResources(false);
		processor.postProcessBeforeInitialization(factory, "own");
		assertThat(output.getAll()).contains("bean 'own' are not timed").doesNotContain("bean 'global'");
	}

	@Test
	void sixtyFourBucketsAreTheMost() {
		Function<Integer, ApplicationContextRunner> with = (count) -> this.runner
			.withPropertyValues("loopmonitor.buckets="
					+ IntStream.rangeClosed(1, count).mapToObj((i) -> i + "ms").collect(Collectors.joining(",")));
		with.apply(64).run((context) -> assertThat(context).hasNotFailed());
		assertRefused(with.apply(65), "loopmonitor.buckets", "at most 64");
	}

	private static void assertRefused(ApplicationContextRunner runner, String property, String remedy) {
		runner.run((context) -> assertThat(context).getFailure()
			.rootCause()
			.isInstanceOfSatisfying(InvalidConfigurationPropertyValueException.class, (refusal) -> {
				assertThat(refusal.getName()).isEqualTo(property);
				assertThat(refusal.getReason().replace("'", "")).contains(remedy);
			}));
	}

	@Test
	void withoutReactorNettyOneWarningSaysWhy(CapturedOutput output) {
		this.runner.withClassLoader(new FilteredClassLoader("reactor.netty", "io.netty"))
			.run((context) -> assertThat(context).hasSingleBean(LoopMonitor.class));
		assertThat(output.getAll()).containsOnlyOnce("Reactor Netty is not on the class path");
	}

	@Test
	void reactorNettySettingThatABeanSetsTooLateIsWarnedOf(CapturedOutput output) {
		String name = "reactor.netty.ioWorkerCount";
		try {
			this.runner.withBean(String.class, () -> "was " + System.setProperty(name, "7"))
				.run((context) -> assertThat(output.getAll()).contains("[" + name + "=7] have no effect"));
		}
		finally {
			System.clearProperty(name);
		}
	}

	@Test
	void loopsThatRefuseToBeSeenAreWarnedOf(CapturedOutput output) {
		this.runner.withBean("clientOnly", LoopResources.class, () -> (useNative) -> {
			throw new UnsupportedOperationException();
		}).run((context) -> assertThat(context).hasNotFailed());
		assertThat(output.getAll()).contains("bean 'clientOnly' are not watched");
	}

	@Test
	void switchTakesEverySpellingThatBinds() {
		this.runner.withPropertyValues("loopmonitor.enabled=on")
			.run((context) -> assertThat(context).hasSingleBean(LoopMonitor.class));
		this.runner.withPropertyValues("loopmonitor.enabled=off")
			.run((context) -> assertThat(context).doesNotHaveBean(LoopMonitor.class));
	}

	@Test
	void metersNeedNoPrometheus() {
		this.runner.withClassLoader(new FilteredClassLoader(PrometheusMeterRegistry.class))
			.run((context) -> assertThat(context).hasSingleBean(LoopMetrics.class)
				.doesNotHaveBean("loopMonitorSpanHistogram"));
	}

	@Test
	void usersOwnMonitorIsUsed() {
		LoopMonitor own = LoopMonitor.builder().build();
		this.runner.withBean(LoopMonitor.class, () -> own)
			.run((context) -> assertThat(context).getBean(LoopMonitor.class).isSameAs(own));
	}

}
