package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.time.Instant;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpointAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorBuilderCustomizer;
import dev.loopmonitor.loop.report.ManualTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;

import static org.assertj.core.api.Assertions.assertThat;

class DashboardAutoConfigurationTests {

	private static final AutoConfigurations CONFIGURATIONS = AutoConfigurations.of(LoopMonitorAutoConfiguration.class,
			LoopMonitorEndpointAutoConfiguration.class, DashboardAutoConfiguration.class);

	private final ReactiveWebApplicationContextRunner runner = new ReactiveWebApplicationContextRunner()
		.withConfiguration(CONFIGURATIONS)
		.withPropertyValues(Server.EXPOSED);

	@Test
	void theHistoryHasTheConfiguredBucketsButKeepsThemApart() {
		this.runner
			.withPropertyValues("loopmonitor.buckets=5ms,2s", "loopmonitor.stacked=true", "loopmonitor.cumulative=true")
			.run((context) -> {
				assertThat(context).hasSingleBean(DashboardWebExtension.class);
				var options = context.getBean(SpanHistory.class).options();
				assertThat(options.buckets()).containsExactly(Duration.ofMillis(5), Duration.ofSeconds(2));
				assertThat(options.stacked()).isFalse();
				assertThat(options.cumulative()).isFalse();
			});
	}

	@Test
	void aQuarterOfAnHourIsKeptFromTheStartEvenWithLazyBeans() {
		ManualTime time = new ManualTime(Instant.EPOCH);
		this.runner.withBean(LoopMonitorBuilderCustomizer.class, () -> (builder) -> builder.time(time))
			.withInitializer(
					(context) -> context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
			.run((context) -> {
				time.advance(Duration.ofMinutes(20));
				var points = context.getBean(SpanHistory.class).read(null).points();
				assertThat(points).hasSize(450);
				assertThat(points.get(0).to()).isEqualTo(Instant.ofEpochSecond(302));
			});
	}

	@ParameterizedTest
	@ValueSource(strings = { "management.endpoints.web.exposure.include=health",
			"management.endpoints.web.exposure.exclude=loopmonitor", "management.endpoint.loopmonitor.access=NONE",
			"management.endpoints.access.max-permitted=NONE", "loopmonitor.enabled=false",
			"loopmonitor.dashboard.enabled=false" })
	void nothingIsKeptUnlessItCanBeSeen(String property) {
		this.runner.withPropertyValues(property)
			.run((context) -> assertThat(context).doesNotHaveBean(SpanHistory.class)
				.doesNotHaveBean(DashboardWebExtension.class));
	}

	@ParameterizedTest
	@ValueSource(strings = { "HTTP://tracing.invalid:16686/trace/{traceId}?uiFind={spanId}",
			"https://tracing.invalid/explore?left={\"queries\":[{\"query\":\"{traceId}\"}]}" })
	void aTraceUrlIsTakenAsItIs(String template) {
		assertThat(TraceUrl.check(template)).isEqualTo(template);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			javascript:alert('{traceId}')                  | http or https
			/trace/{traceId}                               | http or https
			https://{traceId}.invalid/                     | after the host
			https://tracing.invalid{traceId}               | after the host
			https://me@tracing.invalid/{traceId}           | a user's name
			https://tracing.invalid/a b/{traceId}          | without spaces
			https://tracing.invalid/{spanId}               | Put {traceId}
			https://tracing.invalid/{traceId}?s={span_id}  | {span_id} is unknown
			""")
	void aBadTraceUrlStopsStartUpEvenWithLazyBeans(String template, String remedy) {
		this.runner.withPropertyValues("loopmonitor.dashboard.trace-url=" + template)
			.withInitializer(
					(context) -> context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
			.run((context) -> assertThat(context).getFailure()
				.rootCause()
				.isInstanceOf(InvalidConfigurationPropertyValueException.class)
				.hasMessageContainingAll("loopmonitor.dashboard.trace-url", template, remedy));
	}

	@Test
	void exposureOverJmxAloneKeepsNothing() {
		this.runner
			.withPropertyValues("management.endpoints.web.exposure.include=health", "spring.jmx.enabled=true",
					"management.endpoints.jmx.exposure.include=loopmonitor")
			.run((context) -> assertThat(context).hasSingleBean(LoopMonitorEndpoint.class)
				.doesNotHaveBean(SpanHistory.class));
	}

	@Test
	void anApplicationWithoutAServerKeepsNothing() {
		new ApplicationContextRunner().withConfiguration(CONFIGURATIONS)
			.withPropertyValues(Server.EXPOSED)
			.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean(SpanHistory.class));
	}

}
