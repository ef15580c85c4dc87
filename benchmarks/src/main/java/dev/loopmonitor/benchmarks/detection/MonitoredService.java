package dev.loopmonitor.benchmarks.detection;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * The service with the monitor, unless that is switched off. With a {@link Heartbeat}, it
 * also tells the longest time for which another loop could not run.
 */
final class MonitoredService {

	private MonitoredService() {
	}

	public static void main(String[] args) {
		ConfigurableApplicationContext context = Service.start();
		LoopMonitor monitor = context.getBeanProvider(LoopMonitor.class).getIfAvailable();
		Alarms alarms = new Alarms();
		if (monitor != null) {
			monitor.onStall((stall) -> {
				// A pause of the heartbeat must not pass for noticing a fault.
				if (stall.frame() != null || !stall.group().equals(Heartbeat.GROUP)) {
					alarms.add(new Alarm((stall.frame() != null) ? List.of(stall.frame()) : List.of(),
							stall.cause().label()));
				}
			});
		}
		Heartbeat heartbeat = new Heartbeat();
		if (Boolean.getBoolean(Heartbeat.ENABLED)) {
			heartbeat.start(monitor);
		}
		Console.serve(Service.port(context), Map.of(Alarms.QUESTION, () -> {
			if (monitor != null && !monitor.catchUp(Duration.ofSeconds(30))) {
				throw new IllegalStateException("The watchdog does not answer.");
			}
			return alarms.take();
		}, "freeze", heartbeat::takeLongestGapNanos, "version", () -> System.getProperty("java.version"), "transport",
				() -> (monitor != null) ? monitor.snapshot().groups().get(0).transport() : ""));
	}

}
