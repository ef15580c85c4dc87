package dev.loopmonitor.sample.tour;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** The requests that the sample sends to itself. Any thread may call it. */
@Component
class Traffic {

	private static final Duration HEALTHY_PERIOD = Duration.ofMillis(50);

	private static final int MAX_UNANSWERED = 4;

	private final Map<Load, Sinks.Empty<Void>> running = new ConcurrentHashMap<>();

	private final Sinks.Empty<Void> closed = Sinks.empty();

	private final WebClient client;

	private final Addresses addresses;

	Traffic(WebClient.Builder clients, Addresses addresses) {
		this.client = clients.build();
		this.addresses = addresses;
	}

	void startHealthy() {
		send("/fast", ticks(HEALTHY_PERIOD));
	}

	void start(Load load) {
		Sinks.Empty<Void> stopped = Sinks.empty();
		if (this.running.putIfAbsent(load, stopped) == null) {
			send(load.uri, ticks(load.period).takeUntilOther(stopped.asMono()));
		}
	}

	/** Sends no more, and lets the requests that are under way finish. */
	void stop(Load load) {
		Sinks.Empty<Void> stopped = this.running.remove(load);
		if (stopped != null) {
			stopped.tryEmitEmpty();
		}
	}

	boolean isRunning(Load load) {
		return this.running.containsKey(load);
	}

	private static Flux<Long> ticks(Duration period) {
		return Flux.interval(Duration.ZERO, period).onBackpressureDrop();
	}

	private void send(String uri, Flux<Long> ticks) {
		String url = this.addresses.server() + uri;
		ticks
			.flatMap((tick) -> this.client.get().uri(url).retrieve().toBodilessEntity().onErrorComplete(),
					MAX_UNANSWERED)
			.takeUntilOther(this.closed.asMono())
			.subscribe();
	}

	/** Traffic would keep the loops from ever being quiet enough to shut down. */
	@EventListener(ContextClosedEvent.class)
	void close() {
		this.closed.tryEmitEmpty();
	}

}
