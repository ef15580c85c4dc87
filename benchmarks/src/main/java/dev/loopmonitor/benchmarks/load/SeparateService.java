package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.harness.Linux.CpuTimes;
import dev.loopmonitor.benchmarks.service.Routes;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Bucket;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.blockhound.BlockHound;
import reactor.netty.http.HttpResources;

/** The service as one variant, in a JVM of its own. */
final class SeparateService {

	/**
	 * A small young generation makes collections frequent, and so spreads them evenly.
	 */
	static final List<String> OPTIONS = List.of("-Xms256m", "-Xmx256m", "-Xmn32m", "-XX:+UseG1GC", Service.loops(1));

	private SeparateService() {
	}

	/** Starts the variants, in an order that differs from set to set. */
	static List<Subject> start(int set) throws IOException, InterruptedException {
		List<Variant> order = new ArrayList<>(List.of(Variant.values()));
		Collections.rotate(order, set);
		List<Subject> subjects = new ArrayList<>();
		for (Variant variant : order) {
			ChildJvm jvm = start(variant);
			subjects.add(new Subject(variant, jvm, jvm.port(), CpuTimes.COMPILERS.or(CpuTimes.MONITOR).negate()));
		}
		return subjects;
	}

	private static ChildJvm start(Variant variant) throws IOException {
		List<String> options = new ArrayList<>(OPTIONS);
		options.addAll(List.of("-Dvariant=" + variant, Service.monitor(variant == Variant.ON)));
		if (variant == Variant.BLOCKHOUND) {
			options.add(Service.FOR_BLOCKHOUND);
		}
		return new ChildJvm(SeparateService.class, options);
	}

	public static void main(String[] args) {
		Variant variant = Variant.valueOf(System.getProperty("variant"));
		if (variant == Variant.TIMER) {
			HttpResources.set(new TimerLoops());
		}
		else if (variant == Variant.BLOCKHOUND) {
			// Class loading on the loop would otherwise fail the first requests.
			BlockHound.builder().loadIntegrations().blockingMethodCallback((method) -> {
			}).install();
		}
		ConfigurableApplicationContext context = Service.start();
		Console.serve(Service.port(context),
				Map.of("requests " + variant, context.getBean(Routes.class)::requests, "timed " + Variant.TIMER,
						TimerLoops::timed, "timed " + Variant.ON, () -> spans(context.getBean(LoopMonitor.class))));
	}

	static long spans(LoopMonitor monitor) {
		return monitor.snapshot()
			.groups()
			.stream()
			.flatMap((group) -> Stream.ofNullable(group.histogram()).flatMap(List::stream))
			.mapToLong(Bucket::count)
			.sum();
	}

}
