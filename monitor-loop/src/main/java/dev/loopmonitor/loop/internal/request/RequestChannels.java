package dev.loopmonitor.loop.internal.request;

import io.netty.channel.Channel;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.DuplexChannel;

/** Puts the handlers that follow requests on channels. Any thread may call it. */
public final class RequestChannels {

	private RequestChannels() {
	}

	/** Takes a channel that Reactor Netty has just made, and has not registered. */
	public static void newChannel(Channel channel) {
		if (channel instanceof ServerChannel) {
			channel.pipeline().addFirst(new AcceptHandler());
		}
		else if (channel instanceof DuplexChannel) {
			ClientHandler.addOnFirstWrite(channel);
		}
	}

	/** Takes a channel with a parent, and follows it if it is a client's stream. */
	public static void newChild(Channel channel, Channel parent) {
		if (parent.parent() == null && !(parent instanceof ServerChannel)) {
			ClientHandler.addOnFirstWrite(channel);
		}
	}

}
