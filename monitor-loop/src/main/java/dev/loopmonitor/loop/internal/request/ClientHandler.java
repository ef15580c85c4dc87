package dev.loopmonitor.loop.internal.request;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import org.jspecify.annotations.Nullable;
import reactor.netty.channel.ChannelOperations;
import reactor.netty.http.client.HttpClientResponse;

/**
 * Follows an HTTP client's connection or stream. Each call on it carries the Reactor
 * context of its caller, and so the server's request. Confined to the channel's loop.
 */
final class ClientHandler extends RequestHandler {

	private static final ChannelHandler INSTALLER = new Installer();

	private ClientHandler(RequestScope scope) {
		super(scope);
	}

	/** Only at its first write is a client's pipeline complete. */
	static void addOnFirstWrite(Channel channel) {
		channel.pipeline().addFirst(INSTALLER);
	}

	@Override
	@Nullable RequestRecord request(Channel channel) {
		// The connection of any other client may serve many requests under one context.
		return (ChannelOperations.get(channel) instanceof HttpClientResponse call)
				? call.currentContextView().getOrDefault(RequestRecord.class, null) : null;
	}

	@ChannelHandler.Sharable
	private static final class Installer extends ChannelOutboundHandlerAdapter {

		@Override
		@SuppressWarnings("FutureReturnValueIgnored")
		public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
			RequestScope scope = RequestScope.ofCurrentThread();
			ChannelOperations<?, ?> operations = ChannelOperations.get(ctx.channel());
			if (scope != null && operations instanceof HttpClientResponse) {
				new ClientHandler(scope).addTo(ctx.pipeline());
			}
			if (operations != null) {
				ctx.pipeline().remove(this);
			}
			ctx.write(message, promise);
		}

	}

}
