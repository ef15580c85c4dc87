package shop;

import org.reactivestreams.Subscription;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** Code that is on every stack and does nothing, as when it carries a logging context. */
public final class PassingOn implements WebFilter {

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		return chain.filter(exchange);
	}

	/** A subscriber for a hook on every operator. */
	public record Carrier<T>(CoreSubscriber<? super T> next) implements CoreSubscriber<T> {

		@Override
		public void onSubscribe(Subscription subscription) {
			this.next.onSubscribe(subscription);
		}

		@Override
		public void onNext(T value) {
			this.next.onNext(value);
		}

		@Override
		public void onError(Throwable error) {
			this.next.onError(error);
		}

		@Override
		public void onComplete() {
			this.next.onComplete();
		}

		@Override
		public Context currentContext() {
			return this.next.currentContext();
		}

	}

}
