package dev.loopmonitor.sample.tour;

import java.time.Duration;
import java.util.List;

import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.stereotype.Component;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;

/**
 * An application's first requests load thousands of classes, which stalls its loops, and
 * the monitor says so. This serves those requests on a loop that is then thrown away, so
 * that the first stall on the dashboard is one that the reader started.
 */
@Component
class WarmUp {

	private static final Duration PATIENCE = Duration.ofMinutes(1);

	private final HttpHandler application;

	private final WebClient.Builder clients;

	private final Addresses addresses;

	WarmUp(HttpHandler application, WebClient.Builder clients, Addresses addresses) {
		this.application = application;
		this.clients = clients;
		this.addresses = addresses;
	}

	void run() {
		String actuator = this.addresses.actuatorPath();
		List<String> paths = List.of("/fast", "/wait?ms=0", "/", "/favicon.ico", actuator + "/loopmonitor",
				actuator + "/loopmonitor/dashboard", actuator + "/loopmonitor/dashboard.json",
				actuator + "/prometheus");
		LoopResources loop = LoopResources.create("warm-up", 1, true);
		ConnectionProvider pool = ConnectionProvider.create("warm-up");
		DisposableServer server = HttpServer.create()
			.host(Addresses.LOOPBACK)
			.port(0)
			.runOn(loop)
			.handle(new ReactorHttpHandlerAdapter(this.application))
			.bindNow();
		try {
			WebClient client = this.clients
				.clientConnector(new ReactorClientHttpConnector(HttpClient.create(pool).compress(true).runOn(loop)))
				.baseUrl("http://" + Addresses.LOOPBACK + ":" + server.port())
				.build();
			Flux.fromIterable(paths)
				.concatMap((path) -> client.get().uri(path).retrieve().toBodilessEntity().onErrorComplete())
				.blockLast(PATIENCE);
		}
		finally {
			server.disposeNow();
			pool.disposeLater().then(loop.disposeLater(Duration.ZERO, PATIENCE)).block(PATIENCE);
		}
	}

}
