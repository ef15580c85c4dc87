package depot;

import org.springframework.util.MultiValueMap;
import org.springframework.web.server.ServerWebExchange;

/**
 * What a client asks for.
 *
 * @param route the route that it calls
 * @param traceId the trace that it starts
 * @param millis how long to block
 */
public record Order(String route, String traceId, int millis) {

	static Order of(ServerWebExchange exchange) {
		MultiValueMap<String, String> query = exchange.getRequest().getQueryParams();
		String name = exchange.getRequest().getPath().subPath(1, 2).value();
		return new Order(exchange.getRequest().getMethod() + " /" + name + "/{id}", query.getFirst("trace"),
				Integer.parseInt(query.getFirst("ms")));
	}

}
