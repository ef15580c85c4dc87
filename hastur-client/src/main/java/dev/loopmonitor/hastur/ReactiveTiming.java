package dev.loopmonitor.hastur;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Times publishers, for {@link HasturScope#reactive()}. Each subscription that completes
 * sends one gauge in seconds, measured from that subscription and stamped with its time.
 * An error or a cancellation sends nothing. Safe on any thread.
 */
public final class ReactiveTiming {

	private final HasturScope scope;

	ReactiveTiming(HasturScope scope) {
		this.scope = scope;
	}

	/** Times a {@code Mono} until it yields its value, or completes without one. */
	public <T> Mono<T> time(String name, Mono<T> source) {
		return Mono.defer(() -> {
			Stopwatch stopwatch = this.scope.stopwatch(name);
			return source.doOnSuccess((value) -> stopwatch.stop());
		});
	}

	/** Times a {@code Flux} until it completes. */
	public <T> Flux<T> time(String name, Flux<T> source) {
		return Flux.defer(() -> source.doOnComplete(this.scope.stopwatch(name)::stop));
	}

}
