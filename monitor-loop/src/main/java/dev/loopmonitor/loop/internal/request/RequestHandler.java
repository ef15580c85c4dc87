package dev.loopmonitor.loop.internal.request;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import reactor.netty.NettyPipeline;

/**
 * Has a loop take up a channel's request for each event that can run the application's
 * code. It sits last but for Reactor Netty's own bridge, so it sees whole messages, and
 * sees writes before they are compressed. Confined to the channel's loop.
 * <p>
 * {@code RequestFrames} knows {@link #inRequest} by its name.
 */
abstract class RequestHandler extends ChannelDuplexHandler {

	private static final String NAME = "loopmonitor.requests";

	final RequestScope scope;

	RequestHandler(RequestScope scope) {
		this.scope = scope;
	}

	/** Returns the request that the channel serves now. */
	abstract @Nullable RequestRecord request(Channel channel);

	/** Does nothing on a channel that Reactor Netty does not serve. */
	final void addTo(ChannelPipeline pipeline) {
		if (pipeline.context(NettyPipeline.ReactiveBridge) != null && pipeline.context(NAME) == null) {
			pipeline.addBefore(NettyPipeline.ReactiveBridge, NAME, this);
		}
	}

	@Override
	public final void channelRead(ChannelHandlerContext ctx, Object message) {
		// The three events of every request pass on by themselves, which is cheaper.
		RequestRecord request = toTakeUp(ctx);
		if (request == null) {
			ctx.fireChannelRead(message);
			return;
		}
		handle(Event.READ, request, ctx, message, null);
	}

	@Override
	public final void channelWritabilityChanged(ChannelHandlerContext ctx) {
		handle(Event.WRITABILITY, toTakeUp(ctx), ctx, null, null);
	}

	@Override
	public void channelInactive(ChannelHandlerContext ctx) {
		handle(Event.INACTIVE, toTakeUp(ctx), ctx, null, null);
	}

	@Override
	public final void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
		handle(Event.EXCEPTION, toTakeUp(ctx), ctx, cause, null);
	}

	@Override
	@SuppressWarnings("FutureReturnValueIgnored")
	public final void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
		// Reactor Netty's sender of a stream is its own promise, and asks for more of the
		// stream when that succeeds. No handler sees a write that completes later.
		RequestRecord sender = (promise instanceof Subscriber<?>) ? request(ctx.channel()) : null;
		RequestRecord request = toTakeUp(ctx);
		if (sender == null && request == null) {
			ctx.write(message, promise);
			return;
		}
		handle(Event.WRITE, request, ctx, message,
				(sender != null) ? new RequestPromise(ctx.channel(), promise, this.scope, sender) : promise);
	}

	@Override
	public final void flush(ChannelHandlerContext ctx) {
		RequestRecord request = toTakeUp(ctx);
		if (request == null) {
			ctx.flush();
			return;
		}
		handle(Event.FLUSH, request, ctx, null, null);
	}

	/** Returns the channel's request, unless it has ended or the loop is in it. */
	private @Nullable RequestRecord toTakeUp(ChannelHandlerContext ctx) {
		RequestRecord request = request(ctx.channel());
		return (request == null || request.hasEnded() || request == this.scope.current()) ? null : request;
	}

	private void handle(Event event, @Nullable RequestRecord request, ChannelHandlerContext ctx,
			@Nullable Object message, @Nullable ChannelPromise promise) {
		if (request == null) {
			passOn(event, ctx, message, promise);
			return;
		}
		RequestRecord outer = this.scope.enter(request);
		try {
			inRequest(event, ctx, message, promise);
		}
		finally {
			this.scope.switchTo(outer);
		}
	}

	private static void inRequest(Event event, ChannelHandlerContext ctx, @Nullable Object message,
			@Nullable ChannelPromise promise) {
		passOn(event, ctx, message, promise);
	}

	@SuppressWarnings("FutureReturnValueIgnored")
	private static void passOn(Event event, ChannelHandlerContext ctx, @Nullable Object message,
			@Nullable ChannelPromise promise) {
		switch (event) {
			case READ -> ctx.fireChannelRead(message);
			case WRITABILITY -> ctx.fireChannelWritabilityChanged();
			case INACTIVE -> ctx.fireChannelInactive();
			case EXCEPTION -> ctx.fireExceptionCaught((Throwable) message);
			case WRITE -> ctx.write(message, promise);
			case FLUSH -> ctx.flush();
		}
	}

	private enum Event {

		READ, WRITABILITY, INACTIVE, EXCEPTION, WRITE, FLUSH

	}

}
