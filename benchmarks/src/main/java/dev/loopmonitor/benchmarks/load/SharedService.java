package dev.loopmonitor.benchmarks.load;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.service.Routes;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoopResources;
import dev.loopmonitor.loop.report.Bucket;
import org.jspecify.annotations.Nullable;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;

import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.web.reactive.function.client.WebClient;

/**
 * The service once for each variant, all in one JVM. They run the same compiled code, so
 * the JIT's luck, which sets JVMs apart by more than the monitor costs, cancels out. Each
 * has a Spring context of its own, and so just the filters and channel handlers that the
 * starter gives it.
 */
final class SharedService {

	static final String VARIANTS = "bench.variants";

	private final Deque<Runnable> closers = new ArrayDeque<>();

	private final Variant variant;

	private final ConfigurableApplicationContext context;

	private @Nullable LoopResources loops;

	private SharedService(Variant variant) {
		this.variant = variant;
		this.context = switch (variant) {
			case OFF, CONTROL -> Service.startWith(List.of(Service.withoutOurBeans()));
			case EMPTY -> Service.startWith(List.of(Service.withoutOurBeans()), EmptyHooks.class);
			case ON -> Service.start();
			case UNFOLLOWED -> Service.startWith(List.of("loopmonitor.requests.enabled=false"));
		};
		boolean exposed = this.context.getBean(PathMappedEndpoints.class).getPath(EndpointId.of("loopmonitor")) != null;
		if (exposed != (variant.isMonitored() || variant == Variant.EMPTY)) {
			throw new IllegalStateException(variant + (exposed ? " exposes" : " does not expose") + " the endpoint.");
		}
		NettyReactiveWebServerFactory servers = this.context.getBean(NettyReactiveWebServerFactory.class);
		servers.setResourceFactory(null);
		servers.addServerCustomizers((server) -> server.runOn(Objects.requireNonNull(this.loops)));
	}

	public static void main(String[] args) {
		Map<String, Callable<?>> questions = new HashMap<>();
		for (String name : System.getProperty(VARIANTS).split(",", -1)) {
			SharedService service = new SharedService(Variant.valueOf(name));
			questions.put("serve " + name, service::serve);
			questions.put("spans " + name, service::spans);
			questions.put("beans " + name, service::ourBeans);
			questions.put("close " + name, service::close);
		}
		Deque<AutoCloseable> profiling = new ArrayDeque<>();
		for (Profiler profiler : Profiler.values()) {
			questions.put("start " + profiler, () -> profiling.add(profiler.start()));
		}
		questions.put("stop", () -> {
			profiling.remove().close();
			return true;
		});
		Console.serve(0, questions);
	}

	/** Replaces the server and its one loop, and returns the new port. */
	private int serve() {
		stopServing();
		String name = this.variant.name();
		LoopResources loops = this.variant.isMonitored()
				? MonitoredLoopResources.create(this.context.getBean(LoopMonitor.class), name, 1, true)
				: LoopResources.create(name, 1, true);
		this.loops = loops;
		this.closers.push(() -> loops.disposeLater(Duration.ZERO, Duration.ofSeconds(5)).block());
		WebServer server = this.context.getBean(NettyReactiveWebServerFactory.class)
			.getWebServer(this.context.getBean(HttpHandler.class));
		server.start();
		this.closers.push(server::stop);
		ConnectionProvider pool = ConnectionProvider.create(name, 500);
		this.closers.push(() -> pool.disposeLater().block());
		this.context.getBean(Routes.class)
			.useClient(server.getPort(),
					this.context.getBean(WebClient.Builder.class)
						.clientConnector(new ReactorClientHttpConnector(HttpClient.create(pool).runOn(loops)))
						.build());
		return server.getPort();
	}

	private void stopServing() {
		while (!this.closers.isEmpty()) {
			this.closers.pop().run();
		}
	}

	/** Ends the server and the monitor's threads. */
	private boolean close() {
		stopServing();
		this.context.getBeanProvider(LoopMonitor.class).ifAvailable(LoopMonitor::close);
		return true;
	}

	private long spans() {
		return this.context.getBean(LoopMonitor.class)
			.snapshot()
			.groups()
			.stream()
			.flatMap((group) -> Stream.ofNullable(group.histogram()).flatMap(List::stream))
			.mapToLong(Bucket::count)
			.sum();
	}

	private List<String> ourBeans() {
		List<String> names = new ArrayList<>();
		for (String name : this.context.getBeanDefinitionNames()) {
			Class<?> type = this.context.getType(name);
			// No property excludes a management configuration, but its beans would show.
			if (type != null && type.getName().startsWith("dev.loopmonitor.")
					&& !type.isAnnotationPresent(ManagementContextConfiguration.class)
					&& !type.getName().startsWith("dev.loopmonitor.benchmarks.")) {
				names.add(name);
			}
		}
		return names;
	}

}
