package dev.loopmonitor.loop.internal.stack;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.publisher.Sinks;
import reactor.util.retry.Retry;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Reads real stacks of Reactor. A reply arrives for one request, and the stack must show
 * whether the code that it reaches can be another's.
 */
class RequestFramesTests {

	private final TraceReader reader = new TraceReader(List.of(RequestFramesTests.class.getPackageName()),
			(type, method) -> null, null);

	private StackTraceElement[] stack;

	static Stream<Named<UnaryOperator<Mono<String>>>> ownChains() {
		return Stream.of(Named.of("map", (reply) -> reply.map(String::trim)),
				Named.of("flatMap", (reply) -> reply.flatMap((text) -> Mono.defer(() -> Mono.just(text)))),
				Named.of("zip", (reply) -> Mono.zip(Mono.just("other"), reply, String::concat)),
				Named.of("fallback", (reply) -> failing(reply).onErrorReturn("fallback")),
				Named.of("retries that run out",
						(reply) -> failing(reply).retryWhen(Retry.max(0)).onErrorReturn("fallback")),
				Named.of("a cache that is full", (reply) -> {
					Mono<String> cached = Mono.just("old").cache();
					cached.subscribe();
					return reply.then(cached);
				}));
	}

	static Stream<Named<UnaryOperator<Mono<String>>>> sharedChains() {
		return Stream.of(Named.of("cache", Mono::cache), Named.of("share", Mono::share),
				Named.of("cacheInvalidateIf", (reply) -> reply.cacheInvalidateIf(String::isEmpty)),
				Named.of("replay", (reply) -> reply.flux().cache().next()),
				Named.of("publish", (reply) -> reply.flux().share().next()),
				Named.of("cache after retry", (reply) -> reply.retryWhen(Retry.max(1)).cache()),
				Named.of("share after retries that run out",
						(reply) -> failing(reply).retryWhen(Retry.max(0)).flux().share().next().onErrorReturn("none")),
				Named.of("sink", (reply) -> {
					Sinks.One<String> sink = Sinks.one();
					reply.subscribe(sink::tryEmitValue);
					return sink.asMono();
				}), Named.of("create", (reply) -> Mono.create((sink) -> reply.subscribe((text) -> sink.success(text)))),
				Named.of("create with a method reference",
						(reply) -> Mono.create((sink) -> reply.subscribe(sink::success))),
				Named.of("a stream's emitter",
						(reply) -> Flux.<String>create((sink) -> reply.subscribe(sink::next)).next()),
				Named.of("a broadcaster that is named like a subscriber",
						(reply) -> Flux.<String>create((sink) -> reply.subscribe(new Broadcaster(sink)::onNext))
							.next()),
				Named.of("future", (reply) -> Mono.fromFuture(reply.toFuture())),
				Named.of("future's own stage", (reply) -> {
					CompletableFuture<String> future = new CompletableFuture<>();
					reply.subscribe(future::complete);
					return Mono.fromFuture(future.thenApply(String::trim));
				}));
	}

	private static Mono<String> failing(Mono<String> reply) {
		return reply.flatMap((text) -> Mono.error(new IllegalStateException(text)));
	}

	@ParameterizedTest
	@MethodSource("ownChains")
	void codeInTheRequestsOwnChainIsProven(UnaryOperator<Mono<String>> chain) {
		assertThat(isProven(chain, "inRequest")).as(this::printed).isTrue();
	}

	@ParameterizedTest
	@MethodSource("sharedChains")
	void codeBehindASharedSourceIsNot(UnaryOperator<Mono<String>> chain) {
		assertThat(isProven(chain, "inRequest")).as(this::printed).isFalse();
	}

	@Test
	void taskThatWasOnlyTriggeredIsNot() {
		assertThat(isProven((reply) -> reply, "triggered")).isFalse();
	}

	@Test
	void lineThatEmitsIsNotProvenForWhatAnotherSubscriberThenDoes() {
		String[] emitter = { "reactor.core.publisher.SinkManyBestEffort.tryEmitNext",
				RequestFramesTests.class.getName() + ".work" };
		assertThat(isProven(frames(new String[] { "tools.jackson.databind.ObjectWriter.writeValue",
				"reactor.core.publisher.FluxMap$MapSubscriber.onNext" }, emitter), "inRequest"))
			.isFalse();
		assertThat(isProven(frames(emitter), "inRequest")).isTrue();
	}

	@Test
	void lineThatStartsASubscriptionIsProvenForIt() {
		assertThat(isProven(
				frames(new String[] { "reactor.core.publisher.FluxMap$MapSubscriber.onNext",
						"reactor.core.publisher.Flux.subscribe", RequestFramesTests.class.getName() + ".work" }),
				"inRequest"))
			.isTrue();
	}

	@Test
	void coroutineIsProvenAfterItsOwnReplyButNotIfAnotherResumesIt() {
		String[] resumed = { RequestFramesTests.class.getName() + ".work",
				"kotlin.coroutines.jvm.internal.BaseContinuationImpl.resumeWith",
				"kotlinx.coroutines.DispatchedTaskKt.resumeUnconfined",
				"kotlinx.coroutines.CancellableContinuationImpl.resumeWith" };
		assertThat(isProven(frames(resumed, "kotlinx.coroutines.reactor.MonoKt$awaitSingleOrNull$2$1.onComplete",
				"reactor.core.publisher.MonoDelay$MonoDelayRunnable.run"), "inRequest"))
			.isTrue();
		assertThat(isProven(frames(resumed, "kotlinx.coroutines.CompletableDeferredImpl.complete",
				"shop.Orders$publish$1.invokeSuspend"), "inRequest"))
			.isFalse();
	}

	private static Stream<StackTraceElement> frames(String[] inner, String... outer) {
		return Stream.concat(Stream.of(inner), Stream.of(outer)).map((method) -> {
			int dot = method.lastIndexOf('.');
			return new StackTraceElement(method.substring(0, dot), method.substring(dot + 1), "Source.java", 1);
		});
	}

	private boolean isProven(UnaryOperator<Mono<String>> chain, String entry) {
		AtomicReference<Operators.MonoSubscriber<String, String>> channel = new AtomicReference<>();
		Mono<String> reply = new Mono<>() {

			@Override
			public void subscribe(CoreSubscriber<? super String> subscriber) {
				channel.set(new Operators.MonoSubscriber<>(subscriber));
				subscriber.onSubscribe(channel.get());
			}

		};
		chain.apply(reply.hide()).subscribe(this::work);
		channel.get().complete("reply");
		return isProven(Arrays.stream(this.stack).takeWhile((frame) -> !frame.getMethodName().equals("isProven")),
				entry);
	}

	private boolean isProven(Stream<StackTraceElement> frames, String entry) {
		StackTraceElement ours = new StackTraceElement(RequestFrames.OURS + "RequestHandler", entry, null, 1);
		Trace trace = this.reader.read(Stream.concat(frames, Stream.of(ours)).toArray(StackTraceElement[]::new));
		Site site = trace.sites().get(0);
		assertThat(site.element().getMethodName()).isEqualTo("work");
		return trace.proof().ownSites().contains(site);
	}

	private void work(String value) {
		this.stack = new Throwable(value).getStackTrace();
	}

	private record Broadcaster(FluxSink<String> sink) {

		void onNext(String value) {
			this.sink.next(value);
		}

	}

	private String printed() {
		return Arrays.stream(this.stack).limit(30).map(String::valueOf).collect(Collectors.joining("\n"));
	}

}
