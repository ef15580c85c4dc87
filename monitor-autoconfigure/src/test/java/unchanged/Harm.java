package unchanged;

import io.netty.util.AttributeKey;
import org.reactivestreams.Publisher;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.http.client.reactive.ReactorClientHttpConnectorBuilder;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Profile;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** The mistakes that a monitor could make, to show that the comparison sees each. */
@Profile("harm")
class Harm implements WebFilter, BeanPostProcessor, ApplicationListener<ContextClosedEvent> {

	private static final AttributeKey<Object> CLIENT = AttributeKey.valueOf("client");

	private final Sinks.Empty<Void> closed = Sinks.empty();

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		String path = exchange.getRequest().getPath().value();
		if (path.equals("/functional")) {
			exchange.getResponse().getHeaders().add("X-Watched", "yes");
		}
		if (path.equals("/threads")) {
			return chain.filter(exchange).subscribeOn(Schedulers.parallel());
		}
		if (path.startsWith("/download")) {
			return chain.filter(exchange.mutate().response(new ServerHttpResponseDecorator(exchange.getResponse()) {
				@Override
				public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
					return super.writeWith(Flux.from(body).onBackpressureBuffer());
				}
			}).build());
		}
		if (path.endsWith("/until/shutdown")) {
			return chain.filter(exchange).or(this.closed.asMono());
		}
		return path.startsWith("/hold") ? chain.filter(exchange).cache() : chain.filter(exchange);
	}

	@Override
	public void onApplicationEvent(ContextClosedEvent event) {
		this.closed.tryEmitError(new IllegalStateException("closed too early"));
	}

	/** Each client gets a hook of its own, and so a pool of its own. */
	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		return (bean instanceof ReactorClientHttpConnectorBuilder connectors)
				? connectors.withHttpClientCustomizer(
						(http) -> http.doOnChannelInit((observer, channel, peer) -> channel.attr(CLIENT).set(http)))
				: bean;
	}

}
