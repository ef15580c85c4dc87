package dev.loopmonitor.benchmarks.service.frequent;

import java.util.List;
import java.util.stream.IntStream;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Flux;

/** Routes whose time goes to a library, with no application code on the stack. */
@RestController
@Profile(FrequentController.PROFILE)
public class LibraryWork {

	/** The property that adds the many routes, which slow every other route down too. */
	public static final String MANY_ROUTES = "many-routes";

	public static final int ROUTES = 10_000;

	private static final int ROWS = 400_000;

	@GetMapping(path = "/stream", produces = MediaType.APPLICATION_NDJSON_VALUE)
	Flux<Row> stream() {
		return Flux.fromIterable(Rows.ALL);
	}

	@Bean
	@ConditionalOnBooleanProperty(MANY_ROUTES)
	static RouterFunction<ServerResponse> manyRoutes() {
		RouterFunctions.Builder routes = RouterFunctions.route();
		for (int i = 1; i <= ROUTES; i++) {
			routes.GET("/service" + i + "/**", (request) -> ServerResponse.ok().bodyValue("ok"));
		}
		return routes.build();
	}

	record Row(int id, String subject, double amount) {
	}

	/** Holds the rows, so that only a service that streams them makes them. */
	private static final class Rows {

		static final List<Row> ALL = IntStream.range(0, ROWS).mapToObj((i) -> new Row(i, "row " + i, i / 7.0)).toList();

	}

}
