package dev.loopmonitor.autoconfigure.adapter;

import dev.loopmonitor.loop.LoopMonitor;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;

/**
 * Shows the monitor the loops that a server or client runs on, so that they are at least
 * probed. Any thread may call it.
 *
 * @since 0.2.0
 */
public final class ReactorNettyHooks {

	private ReactorNettyHooks() {
	}

	/** Returns the server with the hooks. */
	public static HttpServer server(HttpServer server, LoopMonitor monitor) {
		return server.doOnBound((bound) -> monitor.discover(bound.channel().eventLoop().parent()))
			.doOnChannelInit((observer, channel, peer) -> monitor.discover(channel.eventLoop().parent()));
	}

	/**
	 * Returns the client with the hook. A client's {@code doOnChannelInit} and observer
	 * are part of its connection pool's key, so a hook there could keep equal clients
	 * from sharing a pool. This one is not.
	 */
	public static HttpClient client(HttpClient client, LoopMonitor monitor) {
		return client.doOnConnected((connection) -> monitor.discover(connection.channel().eventLoop().parent()));
	}

}
