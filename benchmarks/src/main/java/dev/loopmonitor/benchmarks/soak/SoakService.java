package dev.loopmonitor.benchmarks.soak;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.harness.Heap;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.termite.TermiteLogger;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** The service, with a Hastur counter and a Termite line for every request. */
final class SoakService implements WebFilter {

	static final String MARK = "soak.request";

	private final AtomicLong requests = new AtomicLong();

	private final Hastur hastur;

	private final TermiteLogger logger;

	SoakService(Hastur hastur, TermiteLogger logger) {
		this.hastur = hastur;
		this.logger = logger;
	}

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		String path = exchange.getRequest().getPath().value();
		this.hastur.with("path", path).counter(MARK);
		this.logger.info(MARK, Map.of("path", path, "number", this.requests.incrementAndGet()));
		return chain.filter(exchange);
	}

	public static void main(String[] args) {
		ConfigurableApplicationContext context = Service.start(SoakService.class);
		Named named = new Named(new ConcurrentHashMap<>());
		context.getBean(LoopMonitor.class).onStall(named::count);
		Console.serve(Service.port(context), Map.of("heap", Heap::liveBytes, "requests",
				context.getBean(SoakService.class).requests::get, "named", () -> named));
	}

}
