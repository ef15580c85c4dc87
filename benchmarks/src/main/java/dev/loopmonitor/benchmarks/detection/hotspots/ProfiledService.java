package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.benchmarks.service.frequent.Timings;
import org.springframework.context.ConfigurableApplicationContext;

/** The service of one case, under the monitor or one of its peers. */
final class ProfiledService {

	static final String PROFILER = "bench.profiler";

	static final String SCENARIO = "bench.scenario";

	private ProfiledService() {
	}

	public static void main(String[] args) throws Exception {
		ConfigurableApplicationContext context = Service.start();
		LogEntries log = new LogEntries();
		log.attach();
		Map<String, Callable<?>> questions = new HashMap<>(
				Map.of("timings", context.getBean(Timings.class)::take, "log", log::all));
		Profiler profiler = Profiler.valueOf(System.getProperty(PROFILER));
		if (profiler != Profiler.MONITOR) {
			Scenario scenario = Scenario.valueOf(System.getProperty(SCENARIO));
			Peer peer = (profiler == Profiler.JFR) ? new FlightRecorderPeer(scenario) : new AsyncProfilerPeer(scenario);
			questions.put("start", () -> {
				peer.start();
				return true;
			});
			questions.put("lines", peer::lines);
		}
		Console.serve(Service.port(context), questions);
	}

}
