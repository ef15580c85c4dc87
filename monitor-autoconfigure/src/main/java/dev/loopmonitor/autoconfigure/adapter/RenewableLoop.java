package dev.loopmonitor.autoconfigure.adapter;

import java.time.Duration;

import io.netty.channel.EventLoopGroup;
import reactor.netty.resources.LoopResources;

/**
 * The management server's own loop. It is made on first use and again after each release,
 * because a server keeps its loop resources through stop and start.
 */
final class RenewableLoop implements LoopResources {

	private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(2);

	private volatile LoopResources current = unstarted();

	private static LoopResources unstarted() {
		return LoopResources.create("management", 1, true);
	}

	@Override
	public EventLoopGroup onServer(boolean useNative) {
		return this.current.onServer(useNative);
	}

	/** Ends the loop, which closes its selector. Not for event loops. */
	void release() {
		LoopResources used = this.current;
		this.current = unstarted();
		used.disposeLater(Duration.ZERO, SHUTDOWN_TIMEOUT).onErrorComplete().block();
	}

}
