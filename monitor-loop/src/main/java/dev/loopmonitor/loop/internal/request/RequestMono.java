package dev.loopmonitor.loop.internal.request;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.source.RequestDescription;
import io.netty.channel.Channel;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;
import reactor.core.publisher.Operators;
import reactor.netty.channel.ChannelOperations;
import reactor.netty.http.websocket.WebsocketInbound;
import reactor.util.context.Context;

/**
 * The handling of one request. It puts the request in Reactor's context, has the loop
 * take it up while it subscribes, and ends it. One operator does all three, since every
 * request pays for it.
 * <p>
 * {@code RequestFrames} knows {@link #inRequest} by its name.
 */
public final class RequestMono extends MonoOperator<Void, Void> {

	private final Channel channel;

	private final ServerHandler handler;

	private final RequestRecord request;

	private RequestMono(Mono<Void> source, Channel channel, ServerHandler handler, RequestRecord request) {
		super(source);
		this.channel = channel;
		this.handler = handler;
		this.request = request;
	}

	/** Returns null if the caller is not the channel's timed loop. */
	public static @Nullable RequestMono of(Mono<Void> handling, Channel channel, RequestDescription description) {
		ServerHandler handler = ServerHandler.of(channel);
		return (handler != null) ? new RequestMono(handling, channel, handler, handler.begin(channel, description))
				: null;
	}

	public RequestRecord request() {
		return this.request;
	}

	@Override
	public void subscribe(CoreSubscriber<? super Void> actual) {
		Handling handling = new Handling(actual);
		if (!this.channel.eventLoop().inEventLoop()) {
			this.source.subscribe(handling);
			return;
		}
		RequestRecord outer = this.handler.scope.enter(this.request);
		try {
			inRequest(handling);
		}
		finally {
			this.handler.scope.switchTo(outer);
		}
	}

	private void inRequest(Handling handling) {
		this.source.subscribe(handling);
	}

	private void end() {
		this.request.description().ended();
		// A WebSocket's handler runs on after the request that opened it.
		if (!(ChannelOperations.get(this.channel) instanceof WebsocketInbound)) {
			this.request.end();
			if (this.channel.eventLoop().inEventLoop()) {
				this.handler.release(this.request);
			}
		}
	}

	private final class Handling implements CoreSubscriber<Void>, Subscription {

		private final CoreSubscriber<? super Void> actual;

		private final Context context;

		private Subscription subscription = Operators.emptySubscription();

		Handling(CoreSubscriber<? super Void> actual) {
			this.actual = actual;
			this.context = actual.currentContext().put(RequestRecord.class, RequestMono.this.request);
		}

		@Override
		public Context currentContext() {
			return this.context;
		}

		@Override
		public void onSubscribe(Subscription subscription) {
			this.subscription = subscription;
			this.actual.onSubscribe(this);
		}

		@Override
		public void onNext(Void value) {
			// A Mono<Void> has no value.
		}

		@Override
		public void onError(Throwable error) {
			end();
			this.actual.onError(error);
		}

		@Override
		public void onComplete() {
			end();
			this.actual.onComplete();
		}

		@Override
		public void request(long count) {
			this.subscription.request(count);
		}

		@Override
		public void cancel() {
			end();
			this.subscription.cancel();
		}

	}

}
