package shop;

import java.util.function.Consumer;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.FluxSink;

/** Stands for an application's code that passes signals on, or that starts work. */
public final class Signals {

	private Signals() {
	}

	public static void idle(Object value) {
	}

	public static void subscribe(Flux<?> work) {
		work.subscribe();
	}

	public static void block(Flux<?> work) {
		work.blockLast();
	}

	public static void emit(FluxSink<Integer> sink) {
		for (int i = 0; i < 3; i++) {
			sink.next(i);
		}
		sink.complete();
	}

	public static void request(Runnable library) {
		library.run();
	}

	public static Runnable decorate(Runnable task) {
		return () -> inContext(task);
	}

	private static void inContext(Runnable code) {
		code.run();
	}

	/** Passes each signal on through a helper and a lambda, after its own work. */
	public static final class Carrier<T> implements CoreSubscriber<T>, Subscription {

		private final CoreSubscriber<? super T> next;

		private final Consumer<Object> work;

		private Subscription subscription;

		public Carrier(CoreSubscriber<? super T> next, Consumer<Object> work) {
			this.next = next;
			this.work = work;
		}

		@Override
		public void onSubscribe(Subscription subscription) {
			this.subscription = subscription;
			inContext(() -> this.next.onSubscribe(this));
		}

		@Override
		public void onNext(T value) {
			this.work.accept(value);
			inContext(() -> this.next.onNext(value));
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
		public void request(long count) {
			inContext(() -> this.subscription.request(count));
		}

		@Override
		public void cancel() {
			this.subscription.cancel();
		}

	}

	/** Puts two carriers, one inside the other, after its source. */
	public static final class Carried<T> extends FluxOperator<T, T> {

		private final Consumer<Object> work;

		public Carried(Flux<T> source, Consumer<Object> work) {
			super(source);
			this.work = work;
		}

		@Override
		public void subscribe(CoreSubscriber<? super T> next) {
			this.source.subscribe(new Carrier<T>(new Carrier<T>(next, this.work), Signals::idle));
		}

	}

	/** Passes reads and writes on. */
	public static final class Relay extends ChannelDuplexHandler {

		@Override
		public void channelRead(ChannelHandlerContext context, Object message) {
			inContext(() -> context.fireChannelRead(message));
		}

		@Override
		public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) throws Exception {
			super.write(context, message, promise);
		}

	}

	/** Starts a write for each read. */
	@SuppressWarnings("FutureReturnValueIgnored")
	public static final class Echo extends ChannelDuplexHandler {

		@Override
		public void channelRead(ChannelHandlerContext context, Object message) {
			context.writeAndFlush(message);
		}

	}

}
