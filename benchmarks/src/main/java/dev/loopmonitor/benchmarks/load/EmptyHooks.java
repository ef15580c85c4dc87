package dev.loopmonitor.benchmarks.load;

import reactor.core.publisher.Mono;

import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.util.MimeTypeUtils;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;

/**
 * A web filter that does nothing, and an endpoint with the monitor's three routes that
 * nobody calls. What they add to a request is Spring's own work.
 */
@Endpoint(id = "loopmonitor")
final class EmptyHooks implements WebFilter {

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		return chain.filter(exchange);
	}

	@ReadOperation
	public String report() {
		return "";
	}

	@ReadOperation(produces = MimeTypeUtils.ALL_VALUE)
	public String part(@Selector String file) {
		return file;
	}

	@ReadOperation(produces = MimeTypeUtils.TEXT_HTML_VALUE)
	public String other(@Selector(match = Selector.Match.ALL_REMAINING) String... path) {
		return String.join("/", path);
	}

	/** Spring asks for this on every request. */
	@Override
	public String toString() {
		return EmptyHooks.class.getName();
	}

}
