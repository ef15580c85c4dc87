package dev.loopmonitor.benchmarks.soak;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.harness.Heap;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.benchmarks.soak.Findings.Reported;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.termite.TermiteLogger;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * The service, with a Hastur counter and a Termite line for every request. On request it
 * closes its context and starts another.
 */
final class SoakService {

	static final String MARK = "soak.request";

	private static final AtomicLong REQUESTS = new AtomicLong();

	private final BlockingQueue<Reported> stalls = new LinkedBlockingQueue<>();

	private ConfigurableApplicationContext context = start();

	public static void main(String[] args) {
		SoakService service = new SoakService();
		Console.serve(Service.port(service.context), Map.of("heap", Heap::liveBytes, "requests", REQUESTS::get,
				"findings", service::findings, "restart", service::restart));
	}

	private ConfigurableApplicationContext start() {
		ConfigurableApplicationContext started = Service.start(Reporting.class, SoakRoutes.class);
		started.getBean(LoopMonitor.class).onStall((stall) -> this.stalls.add(Reported.of(stall)));
		return started;
	}

	private int restart() {
		this.context.close();
		this.context = start();
		return Service.port(this.context);
	}

	private Findings findings() throws InterruptedException {
		LoopMonitor monitor = this.context.getBean(LoopMonitor.class);
		if (!monitor.catchUp(Duration.ofMinutes(1))) {
			throw new IllegalStateException("The monitor did not deliver its stalls within a minute.");
		}
		List<Reported> ended = new ArrayList<>();
		this.stalls.drainTo(ended);
		return Findings.of(ended, Objects.requireNonNull(monitor.snapshot().totalProfile()));
	}

	record Reporting(Hastur hastur, TermiteLogger logger) implements WebFilter {

		@Override
		public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
			String path = exchange.getRequest().getPath().value();
			this.hastur.with("path", path).counter(MARK);
			this.logger.info(MARK, Map.of("path", path, "number", REQUESTS.incrementAndGet()));
			return chain.filter(exchange);
		}

	}

}
