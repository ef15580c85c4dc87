package dev.loopmonitor.sample;

import java.time.Duration;

import dev.loopmonitor.loop.stall.Stall;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;

/**
 * Prints the addresses to open, and sends a little traffic so that they show something.
 */
@Component
class Tour {

	private static final String GUIDE = """

			Loop Monitor's sample is running.

			  Dashboard   %2$s/loopmonitor/dashboard
			  Endpoint    %2$s/loopmonitor
			  Prometheus  %2$s/prometheus

			  Block for 3 ms:     curl -s '%1$s/price/[1-6000]' > /dev/null
			  The same, cured:    curl -s '%1$s/price/[1-6000]/offloaded' > /dev/null
			  Stall a loop:       curl %1$s/block    (also /regex /hash /socket /lock /flood)
			  Slow but innocent:  curl %1$s/wait     (also /hash/offloaded)

			""";

	private final Disposable.Composite traffic = Disposables.composite();

	private final WebClient.Builder clients;

	Tour(WebClient.Builder clients) {
		this.clients = clients;
	}

	@EventListener
	void start(ApplicationReadyEvent event) {
		Environment environment = event.getApplicationContext().getEnvironment();
		String port = environment.getProperty("local.server.port");
		if (port == null) {
			return;
		}
		String server = "http://127.0.0.1:" + port;
		System.out
			.print(GUIDE.formatted(server, "http://127.0.0.1:" + environment.getProperty("local.management.port", port)
					+ environment.getProperty("management.endpoints.web.base-path", "/actuator")));
		if (environment.getProperty("sample.traffic", Boolean.class, true)) {
			WebClient client = this.clients.baseUrl(server).build();
			repeat(client, "/fast", Duration.ZERO, Duration.ofMillis(50));
			repeat(client, "/regex?ms=80", Duration.ofSeconds(2), Duration.ofSeconds(13));
			// Not /block: the log would then only summarise the reader's own try.
			repeat(client, "/socket?ms=70", Duration.ofSeconds(3), Duration.ofSeconds(19));
		}
	}

	private void repeat(WebClient client, String uri, Duration first, Duration every) {
		this.traffic.add(Flux.interval(first, every)
			.onBackpressureDrop()
			.flatMap((tick) -> client.get().uri(uri).retrieve().toBodilessEntity().onErrorComplete(), 4)
			.subscribe());
	}

	/** Traffic would keep the loops from ever being quiet enough to shut down. */
	@EventListener(ContextClosedEvent.class)
	void stop() {
		this.traffic.dispose();
	}

}
