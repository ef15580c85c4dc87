package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.LongAdder;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.service.Routes;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.metrics.PrometheusSpanHistogram;
import dev.loopmonitor.loop.netty.MonitoredLoopResources;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;

/**
 * The service behind one server and loop for each variant, all in one JVM. They run the
 * same compiled code, so the JIT's luck, which sets JVMs apart by more than the monitor
 * costs, cancels out.
 */
final class SharedService {

	/** BlockHound instruments a whole JVM, and so cannot take part. */
	private static final List<Variant> VARIANTS = List.of(Variant.OFF, Variant.CONTROL, Variant.ON, Variant.TIMER);

	private SharedService() {
	}

	private static List<Variant> order(int set) {
		List<Variant> order = new ArrayList<>(VARIANTS);
		Collections.rotate(order, set);
		return order;
	}

	/** Starts the variants, in an order that differs from set to set. */
	static List<Subject> start(int set) throws IOException, InterruptedException {
		List<String> options = new ArrayList<>(SeparateService.OPTIONS);
		options.addAll(List.of(Service.monitor(false), "-Dset=" + set));
		ChildJvm jvm = new ChildJvm(SharedService.class, options);
		List<Subject> subjects = new ArrayList<>();
		for (Variant variant : order(set)) {
			subjects.add(new Subject(variant, jvm, jvm.ask("port " + variant, Integer.class),
					(thread) -> thread.startsWith(variant.name())));
		}
		return subjects;
	}

	public static void main(String[] args) {
		ConfigurableApplicationContext context = Service.start();
		LoopMonitor monitor = LoopMonitor.builder().build();
		PrometheusMeterRegistry registry = context.getBean(PrometheusMeterRegistry.class);
		new LoopMetrics(monitor).bindTo(registry);
		Map<String, Callable<?>> questions = new HashMap<>(Map.of("timed " + Variant.TIMER, TimerLoops::timed,
				"timed " + Variant.ON, () -> SeparateService.spans(monitor)));
		PrometheusSpanHistogram histogram = new PrometheusSpanHistogram(monitor, registry);
		try (histogram) {
			for (Variant variant : order(Integer.getInteger("set", 0))) {
				LongAdder requests = new LongAdder();
				int port = serve(context, requests, switch (variant) {
					case ON -> MonitoredLoopResources.create(monitor, variant.name(), 1, true);
					case TIMER -> new TimerLoops();
					default -> LoopResources.create(variant.name(), 1, true);
				});
				questions.put("requests " + variant, requests::sum);
				questions.put("port " + variant, () -> port);
			}
			Console.serve(Service.port(context), questions);
		}
	}

	private static int serve(ApplicationContext context, LongAdder requests, LoopResources loops) {
		ReactorHttpHandlerAdapter handler = new ReactorHttpHandlerAdapter(context.getBean(HttpHandler.class));
		int port = HttpServer.create().host("127.0.0.1").port(0).runOn(loops).handle((request, response) -> {
			requests.increment();
			return handler.apply(request, response);
		}).bindNow().port();
		HttpClient client = HttpClient.create(ConnectionProvider.create("pool-" + port, 500)).runOn(loops);
		context.getBean(Routes.class)
			.useClient(port,
					context.getBean(WebClient.Builder.class)
						.clientConnector(new ReactorClientHttpConnector(client))
						.build());
		return port;
	}

}
