package dev.loopmonitor.loop.internal.request;

import dev.loopmonitor.loop.internal.recording.RecentStalls;
import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.recording.Waits;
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

	private boolean served;

	/** Where and when the last request was last taken up. */
	private @Nullable RecentStalls lastLoop;

	private long lastSpanStart;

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
		if (this.request != null) {
			release(this.request);
		}
		RequestRecord next = new RequestRecord(description,
				this.served ? new Waits(this.lastLoop, this.lastSpanStart) : AcceptHandler.takeWaits(channel));
		this.request = next;
		this.served = true;
		return next;
	}

	/**
	 * Lets go of a request that is over. By the time of the connection's next, it would
	 * have left the processor's caches.
	 */
	void release(RequestRecord request) {
		if (this.request == request) {
			this.request = null;
			this.lastLoop = request.waits().lastLoop();
			this.lastSpanStart = request.waits().lastSpanStart();
		}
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
