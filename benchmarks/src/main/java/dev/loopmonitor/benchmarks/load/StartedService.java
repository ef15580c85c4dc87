package dev.loopmonitor.benchmarks.load;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.service.Service;

import org.springframework.context.ConfigurableApplicationContext;

/** The service as {@link StartupCost} starts it, which then says what its start took. */
final class StartedService {

	static final String QUESTION = "start";

	private StartedService() {
	}

	public static void main(String[] args) {
		ConfigurableApplicationContext context = Service.start();
		Console.serve(Service.port(context), Map.of(QUESTION, () -> {
			long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
			return new Work(nanos / 1e6, ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount(), Arrays
				.stream(context.getBeanDefinitionNames())
				.map(context::getType)
				.filter((type) -> type != null && type.getName().matches("dev\\.loopmonitor\\.(?!benchmarks).*"))
				.count());
		}));
	}

	/**
	 * Figures that the machine's other work disturbs less than it does the time.
	 *
	 * @param mainMillis the main thread's CPU time
	 */
	record Work(double mainMillis, long classes, long ourBeans) {
	}

}
