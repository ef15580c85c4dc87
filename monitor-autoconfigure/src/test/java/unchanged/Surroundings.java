package unchanged;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

import io.netty.channel.Channel;
import io.netty.util.concurrent.FastThreadLocalThread;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;

/** What the application's code can see of its threads, schedulers and channels. */
@RestController
class Surroundings {

	private static final Duration PATIENCE = Duration.ofSeconds(20);

	/** Describes this thread. Which of a group's threads it is depends on timing. */
	static String thread() {
		Thread thread = Thread.currentThread();
		return "%s daemon=%s priority=%s nonBlocking=%s fastThreadLocal=%s loader=%s".formatted(
				thread.getName().replaceAll("\\d+$", "N"), thread.isDaemon(), thread.getPriority(),
				Schedulers.isInNonBlockingThread(), thread instanceof FastThreadLocalThread,
				thread.getContextClassLoader().getName());
	}

	static List<String> loopThreads() {
		return names((thread) -> thread.getName().startsWith("reactor-"));
	}

	/** Returns the loops and the monitor's threads that outlive a context. */
	static List<String> threadsLeft() throws InterruptedException {
		Predicate<Thread> left = (thread) -> thread.getName().matches("(reactor-|loopmonitor|hastur|termite).*");
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		while (!names(left).isEmpty() && System.nanoTime() - deadline < 0) {
			TimeUnit.MILLISECONDS.sleep(10);
		}
		return names(left);
	}

	private static List<String> names(Predicate<Thread> wanted) {
		return Thread.getAllStackTraces().keySet().stream().filter(wanted).map(Thread::getName).sorted().toList();
	}

	@GetMapping("/threads")
	Mono<String> threads() {
		Mono<String> here = Mono.fromSupplier(Surroundings::thread);
		Mono<String> blocking = Mono.fromSupplier(() -> Mono.delay(Duration.ZERO).block().toString())
			.onErrorResume((refusal) -> Mono.just(refusal.getMessage().replaceAll("\\d+$", "N")));
		return lines(Flux.concat(here, blocking, Mono.delay(Duration.ofMillis(1)).then(here),
				here.subscribeOn(Schedulers.single()), here.subscribeOn(Schedulers.boundedElastic())));
	}

	@GetMapping("/threads/all")
	Mono<String> allThreads(ServerWebExchange exchange) {
		Mono<String> name = Mono.fromSupplier(() -> Thread.currentThread().getName());
		return lines(Flux.<Executor>fromIterable(channel(exchange).eventLoop().parent())
			.map(Schedulers::fromExecutor)
			.concatWith(Flux.just(Schedulers.parallel()).repeat(4L * Schedulers.DEFAULT_POOL_SIZE))
			.concatMap(name::subscribeOn)
			.distinct()
			.sort());
	}

	/** Libraries carry thread-locals from thread to thread with such a hook. */
	@GetMapping("/hook")
	Mono<String> hook() {
		ThreadLocal<String> carried = new ThreadLocal<>();
		Schedulers.onScheduleHook("application", (task) -> {
			String value = carried.get();
			return () -> {
				carried.set(value);
				task.run();
			};
		});
		return Mono.fromSupplier(() -> "carried: " + carried.get())
			.subscribeOn(Schedulers.parallel())
			.hide()
			.subscribeOn(Schedulers.boundedElastic())
			.doFirst(() -> carried.set("kettle"))
			.doOnTerminate(() -> Schedulers.resetOnScheduleHook("application"));
	}

	/** A full pool and a disposed scheduler must refuse work, and timers must stop. */
	@GetMapping("/schedulers")
	Mono<String> schedulers() {
		Scheduler small = Schedulers.newBoundedElastic(1, 1, "small", 60, true);
		Scheduler own = Schedulers.newParallel("own", 1, true);
		List<String> offers = Stream.generate(() -> offer(small)).limit(3).toList();
		small.dispose();
		return lines(Flux.concat(Mono.just(offers.get(0) + ", and then " + offers.get(2)),
				Flux.interval(Duration.ofMillis(1), own)
					.onBackpressureBuffer()
					.take(3)
					.map((tick) -> tick + " on " + thread()),
				own.disposeGracefully().then(Mono.fromSupplier(() -> offer(own)))));
	}

	private static String offer(Scheduler scheduler) {
		try {
			scheduler.schedule(() -> {
			}, 1, TimeUnit.HOURS);
			return "accepted";
		}
		catch (RejectedExecutionException ex) {
			return "refused";
		}
	}

	/**
	 * Leaves out the monitor's own handlers, attributes and context entries. They are
	 * there to be seen, but must not move or replace any other.
	 */
	@GetMapping("/channel")
	Mono<String> describeChannel(ServerWebExchange exchange) {
		Channel channel = channel(exchange);
		return Mono.deferContextual((context) -> lines(Flux.just(channel.getClass().getName(),
				channel.alloc().getClass().getName(), channel.config().getWriteBufferWaterMark(), handlers(channel),
				keys(exchange.getAttributes().entrySet().stream()).sorted().toList(),
				keys(context.stream()).sorted().toList())));
	}

	static List<String> handlers(Channel channel) {
		return keys(channel.pipeline().toMap().entrySet().stream()).toList();
	}

	private static Stream<String> keys(Stream<? extends Map.Entry<?, ?>> entries) {
		return entries.filter((entry) -> !entry.getValue().getClass().getName().startsWith("dev.loopmonitor."))
			.map((entry) -> entry.getKey().toString().replaceAll("@\\p{XDigit}+", ""));
	}

	static Channel channel(ServerWebExchange exchange) {
		return ServerHttpRequestDecorator.<Connection>getNativeRequest(exchange.getRequest()).channel();
	}

	static Mono<String> lines(Flux<?> values) {
		return values.map(Object::toString).collectList().map((all) -> String.join("\n", all));
	}

}
