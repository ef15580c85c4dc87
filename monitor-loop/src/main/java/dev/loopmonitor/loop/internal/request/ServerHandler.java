package dev.loopmonitor.loop.internal.request;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.source.RequestDescription;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.util.Attribute;
import io.netty.util.AttributeKey;
import org.jspecify.annotations.Nullable;

/**
 * Follows the requests of a server's connection or HTTP/2 stream, which has one at a
 * time. Confined to the channel's loop.
 */
final class ServerHandler extends RequestHandler {

	private static final AttributeKey<ServerHandler> KEY = AttributeKey.valueOf(ServerHandler.class, "handler");

	private @Nullable RequestRecord request;

	private ServerHandler(RequestScope scope) {
		super(scope);
	}

	/** Returns the channel's handler, or null if the caller is not its timed loop. */
	static @Nullable ServerHandler of(Channel channel) {
		if (!channel.eventLoop().inEventLoop()) {
			return null;
		}
		Attribute<ServerHandler> known = channel.attr(KEY);
		ServerHandler handler = known.get();
		RequestScope scope = (handler == null) ? RequestScope.ofCurrentThread() : null;
		if (scope != null) {
			handler = new ServerHandler(scope);
			handler.addTo(channel.pipeline());
			known.set(handler);
			RequestScope.noteServer();
		}
		return handler;
	}

	RequestRecord begin(Channel channel, RequestDescription description) {
		RequestRecord last = this.request;
		RequestRecord next = new RequestRecord(description,
				(last != null) ? last.waits().next() : AcceptHandler.takeWaits(channel));
		this.request = next;
		return next;
	}

	@Override
	@Nullable RequestRecord request(Channel channel) {
		return this.request;
	}

	/** A WebSocket's request lasts until here. */
	@Override
	public void channelInactive(ChannelHandlerContext ctx) {
		super.channelInactive(ctx);
		if (this.request != null) {
			this.request.end();
		}
	}

}
