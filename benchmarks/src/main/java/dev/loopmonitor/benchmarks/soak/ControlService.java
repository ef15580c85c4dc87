package dev.loopmonitor.benchmarks.soak;

import java.io.IOException;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.harness.Heap;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.service.Service;

import org.springframework.context.ConfigurableApplicationContext;

/**
 * The service with none of our beans, which shows what a restart leaks anyway. Reactor
 * Netty's static cache of DNS resolvers, for one, keeps the stopped loops of a client.
 */
final class ControlService {

	/** Enough new connections to reach every loop. */
	private static final int REQUESTS = 64;

	private ConfigurableApplicationContext context = start();

	public static void main(String[] args) {
		ControlService service = new ControlService();
		Console.serve(Service.port(service.context), Map.of("heap", service::heapInUse, "restart", service::restart));
	}

	private static ConfigurableApplicationContext start() {
		return Service.startWith(List.of(Service.withoutOurBeans()));
	}

	private long heapInUse() throws IOException {
		int port = Service.port(this.context);
		for (int i = 0; i < REQUESTS; i++) {
			Http.post(port, "/quote?upstream=" + port, false);
		}
		Http.get(port, "/actuator/prometheus");
		return Heap.liveBytes();
	}

	private int restart() {
		this.context.close();
		this.context = start();
		return Service.port(this.context);
	}

}
