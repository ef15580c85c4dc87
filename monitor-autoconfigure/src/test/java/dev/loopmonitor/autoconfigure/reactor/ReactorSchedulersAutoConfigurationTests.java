package dev.loopmonitor.autoconfigure.reactor;

import java.time.Duration;
import java.util.List;

import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.Unwatched;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class ReactorSchedulersAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner().withConfiguration(
			AutoConfigurations.of(LoopMonitorAutoConfiguration.class, ReactorSchedulersAutoConfiguration.class));

	@BeforeEach
	@AfterEach
	void endSharedSchedulers() {
		Schedulers.shutdownNow();
	}

	private static Scheduler started(Scheduler scheduler) {
		Mono.just(1).publishOn(scheduler).block(Duration.ofSeconds(20));
		return scheduler;
	}

	private static List<String> groups(ApplicationContext context) {
		return context.getBean(LoopMonitor.class).snapshot().groups().stream().map(GroupSnapshot::name).toList();
	}

	private static List<String> unwatched(ApplicationContext context) {
		return context.getBean(LoopMonitor.class).snapshot().unwatched().stream().map(Unwatched::name).toList();
	}

	@Test
	void startUpLineSaysWhatIsTimedProbedAndUnwatched(CapturedOutput output) {
		Scheduler early = started(Schedulers.newSingle("early"));
		started(Schedulers.single());
		this.runner.withUserConfiguration(StaticScheduler.class).run((context) -> {
			assertThat(output.getOut().lines().filter((line) -> line.contains("Watching Reactor's schedulers")))
				.singleElement()
				.asString()
				.contains("computing may take 1000 ms", "invoices (1 timed)", "single (probed)")
				.containsPattern("Not watching: [^.]*early");
			assertThat(unwatched(context)).contains("early").doesNotContain("single", "invoices");
		});
		early.dispose();
	}

	@Test
	void switchedOffTheThreadsAreListed(CapturedOutput output) {
		this.runner.withPropertyValues("loopmonitor.schedulers.enabled=false").run((context) -> {
			started(Schedulers.parallel());
			assertThat(groups(context)).doesNotContain("parallel");
			assertThat(unwatched(context)).contains("parallel");
			assertThat(output).doesNotContain("Watching Reactor's schedulers");
		});
	}

	@Test
	void timingEndsWithTheLastContext() {
		this.runner.run((outer) -> {
			this.runner.run((inner) -> assertThat(inner).hasSingleBean(SchedulersInstaller.class));
			started(Schedulers.parallel());
			assertThat(groups(outer)).contains("parallel");
		});
		assertThat(Schedulers.removeExecutorServiceDecorator("dev.loopmonitor")).isNull();
	}

	@Test
	void badComputingThresholdStopsStartUp() {
		this.runner.withPropertyValues("loopmonitor.schedulers.computing-threshold=1ms")
			.run((context) -> assertThat(context).getFailure()
				.rootCause()
				.isInstanceOf(InvalidConfigurationPropertyValueException.class)
				.hasMessageContaining("loopmonitor.schedulers.computing-threshold"));
	}

	/** Spring initialises such a class when it makes its proxy, before any bean. */
	@Configuration
	static class StaticScheduler {

		private static final Scheduler INVOICES = started(Schedulers.newSingle("invoices"));

		@Bean(destroyMethod = "dispose")
		Scheduler invoices() {
			return INVOICES;
		}

	}

}
