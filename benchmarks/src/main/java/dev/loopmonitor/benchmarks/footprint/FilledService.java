package dev.loopmonitor.benchmarks.footprint;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import dev.loopmonitor.autoconfigure.dashboard.SpanHistory;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorBuilderCustomizer;
import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.harness.Heap;
import dev.loopmonitor.benchmarks.harness.Http;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.ManualTime;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.HttpResources;
import tools.jackson.databind.json.JsonMapper;

/** The service, with the monitor or without, and work that fills the monitor's tables. */
final class FilledService {

	static final String CULPRITS = "culprits";

	static final String STACKS = "stacks";

	/** The property of the profile's window, in seconds. */
	static final String WINDOW = "window";

	private static final int ROUTES = 640;

	private static final int SHELVES = 20;

	private static final int HOTSPOTS = 640;

	/** So that 13,000 stacks have nearly the 4,096 methods that a window keeps. */
	private static final int STACKS_OF_A_PATH = 97;

	private static final int GROUPS = 40;

	private static final int SCHEDULERS = 16;

	private static final int POOLS = 20;

	private static final int CLIENTS = 4;

	private static final int TIMED_CALLS = 25;

	/** Ends intervals on request, so that the dashboard's history fills at once. */
	private static final ManualTime TIMER = new ManualTime(Instant.EPOCH);

	private final List<Scheduler> schedulers = new ArrayList<>();

	private final ConfigurableApplicationContext context = Service.start(Beans.class);

	private final @Nullable LoopMonitor monitor = this.context.getBeanProvider(LoopMonitor.class).getIfAvailable();

	private final int count = Integer.getInteger(CULPRITS);

	private final Culprits culprits = new Culprits(this.count);

	private FilledService() throws ReflectiveOperationException {
	}

	public static void main(String[] args) throws Exception {
		FilledService service = new FilledService();
		Console.serve(Service.port(service.context), Map.of("heap", Heap::liveBytes, "stalls", service::fillStalls,
				"threads", service::fillThreads, "profile", service::fillProfile, "answers", service::answers));
	}

	private boolean fillStalls() throws Exception {
		EventLoopGroup loops = HttpResources.get().onServer(true);
		for (int i = 0; i < this.count; i++) {
			this.culprits.stall(i, loops.next());
			refillSampleBudget();
		}
		return true;
	}

	private boolean fillThreads() throws Exception {
		for (int i = 0; i < SCHEDULERS; i++) {
			Scheduler scheduler = Schedulers.newParallel("scheduler" + (char) ('a' + i), 1);
			scheduler.schedule(Thread::onSpinWait);
			this.schedulers.add(scheduler);
		}
		CompletableFuture<Void> never = new CompletableFuture<>();
		GeneratedCode code = new GeneratedCode();
		for (int i = 0; i < POOLS; i++) {
			Scheduler pool = Schedulers.newBoundedElastic(5, 10, "pool" + (char) ('a' + i));
			for (int task = 0; task < 6; task++) {
				IntConsumer holder = code.newCaller("Report", (line) -> never.join(), 1);
				pool.schedule(() -> holder.accept(0));
			}
			this.schedulers.add(pool);
		}
		for (int i = 0; i < GROUPS; i++) {
			EventLoopGroup group = (this.monitor != null)
					? MonitoredLoops.group(this.monitor, "group-" + i, 16, NioIoHandler.newFactory())
					: new MultiThreadIoEventLoopGroup(16, NioIoHandler.newFactory());
			group.shutdownGracefully(0, 0, TimeUnit.SECONDS).await();
		}
		if (this.monitor == null) {
			return true;
		}
		this.monitor.catchUp(Duration.ofSeconds(30));
		SpanHistory history = this.context.getBean(SpanHistory.class);
		TIMER.advance(history.options().interval().multipliedBy(history.capacity() + 10));
		return history.read(null).points().size() == history.capacity();
	}

	/**
	 * Requests every route, and goes on until a monitor's window is full. That takes two
	 * windows, since in the first the stalls' stacks still hold the room for methods.
	 */
	private boolean fillProfile() throws Exception {
		long end = System.nanoTime()
				+ ((this.monitor != null) ? TimeUnit.SECONDS.toNanos(Integer.getInteger(WINDOW) * 21L / 10) : 0);
		if (this.monitor != null) {
			this.monitor.override(null, 100, Duration.ofHours(1));
		}
		AtomicInteger requests = new AtomicInteger();
		Callable<Boolean> client = () -> {
			while (requests.get() < ROUTES || System.nanoTime() - end < 0) {
				int route = requests.getAndIncrement() % ROUTES;
				String path = "/aisle" + route / SHELVES + "/shelf" + route % SHELVES + "/1";
				Http.post(Service.port(this.context), path, true);
			}
			return true;
		};
		ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
		List<Future<Boolean>> results = Collections.nCopies(CLIENTS, client).stream().map(clients::submit).toList();
		clients.shutdown();
		while (!clients.awaitTermination(100, TimeUnit.MILLISECONDS)) {
			refillSampleBudget();
		}
		for (Future<Boolean> result : results) {
			result.get();
		}
		// A parked watchdog does not move the window on, which would empty it.
		return this.monitor == null || this.monitor.suspend();
	}

	/** Lets the tables fill in a minute, where the budget would make it take many. */
	private void refillSampleBudget() throws InterruptedException {
		if (this.monitor != null) {
			this.monitor.settle(Duration.ofSeconds(30));
		}
	}

	private Answers answers() {
		LoopMonitor monitor = Objects.requireNonNull(this.monitor);
		LoopMonitorEndpoint endpoint = this.context.getBean(LoopMonitorEndpoint.class);
		PrometheusMeterRegistry registry = this.context.getBean(PrometheusMeterRegistry.class);
		Map<String, Answer> answers = new LinkedHashMap<>();
		answers.put("Endpoint",
				time(TIMED_CALLS, () -> JsonMapper.shared().writeValueAsBytes(endpoint.report()).length));
		answers.put("Scrape", time(TIMED_CALLS, () -> registry.scrape().length()));
		answers.put("Collapsed stacks", time(3, () -> monitor.collapsedStacks().length()));
		return new Answers(Contents.of(monitor, registry.scrape()), answers);
	}

	/** Takes the median CPU time of some calls, after twice as many to warm up. */
	private static Answer time(int calls, IntSupplier answer) {
		Readings millis = new Readings();
		int bytes = 0;
		for (int call = -2 * calls; call < calls; call++) {
			long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
			bytes = answer.getAsInt();
			if (call >= 0) {
				millis.add((ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6);
			}
		}
		return new Answer(millis.median(), bytes);
	}

	record Answers(Contents contents, Map<String, Answer> byName) {
	}

	record Answer(double millis, int bytes) {
	}

	static class Beans {

		@Bean
		LoopMonitorBuilderCustomizer manualIntervals() {
			return (builder) -> builder.timer(TIMER);
		}

		@Bean
		RouterFunction<ServerResponse> shelves() throws ReflectiveOperationException {
			Hotspots hotspots = new Hotspots(HOTSPOTS, Integer.getInteger(STACKS), STACKS_OF_A_PATH);
			RouterFunctions.Builder routes = RouterFunctions.route();
			// Nested, since routes are tried one by one.
			for (int aisle = 0; aisle < ROUTES / SHELVES; aisle++) {
				routes.path("/aisle" + aisle, (nested) -> {
					for (int shelf = 0; shelf < SHELVES; shelf++) {
						nested.POST("/shelf" + shelf + "/{id}", (request) -> {
							hotspots.block();
							return ServerResponse.ok().build();
						});
					}
				});
			}
			return routes.build();
		}

	}

}
