package dev.loopmonitor.loop.internal.request;

import java.util.List;

import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.recording.Waits;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ServerChannel;
import io.netty.util.AttributeKey;

/**
 * Notes the stalls for which a new connection waits before it can be read: that of the
 * loop that accepts it, and that of the loop that it is given to. Confined to the first.
 */
final class AcceptHandler extends ChannelInboundHandlerAdapter {

	private static final AttributeKey<Waits> WAITS = AttributeKey.valueOf(AcceptHandler.class, "waits");

	private static final ChannelHandler ON_REGISTERED = new ChannelInitializer<>() {

		@Override
		protected void initChannel(Channel connection) {
			RequestScope scope = RequestScope.ofCurrentThread();
			Waits waits = connection.attr(WAITS).get();
			if (scope != null && waits != null) {
				scope.stalls().arrive(waits, List.of());
			}
		}

	};

	/** Returns the waits of a channel's first request. */
	static Waits takeWaits(Channel channel) {
		// The first of a connection's HTTP/2 streams stands for it.
		Channel parent = channel.parent();
		Channel connection = (parent != null && !(parent instanceof ServerChannel)) ? parent : channel;
		Waits waits = connection.attr(WAITS).getAndSet(null);
		return (waits != null) ? waits : new Waits();
	}

	@Override
	public void channelRead(ChannelHandlerContext ctx, Object message) {
		RequestScope scope = RequestScope.ofCurrentThread();
		if (message instanceof Channel connection && scope != null && RequestScope.isFollowing()) {
			connection.attr(WAITS).set(scope.stalls().accept());
			connection.pipeline().addFirst(ON_REGISTERED);
		}
		ctx.fireChannelRead(message);
	}

}
