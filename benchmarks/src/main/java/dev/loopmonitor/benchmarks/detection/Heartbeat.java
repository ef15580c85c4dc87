package dev.loopmonitor.benchmarks.detection;

import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import org.jspecify.annotations.Nullable;
import reactor.netty.resources.LoopResources;

/**
 * An innocent event loop beside the server's, which runs a task every 2 ms. The monitor
 * times it, so whatever sampling does to the other loops it does to this one.
 */
final class Heartbeat {

	/** The system property that gives the service a heartbeat. */
	static final String ENABLED = "heartbeat";

	static final String GROUP = "heartbeat";

	private long last = System.nanoTime();

	private long longestGap;

	void start(@Nullable LoopMonitor monitor) {
		IoHandlerFactory transport = LoopResources.DEFAULT_NATIVE ? EpollIoHandler.newFactory()
				: NioIoHandler.newFactory();
		EventLoopGroup loop = (monitor != null) ? MonitoredLoops.group(monitor, GROUP, 1, transport)
				: new MultiThreadIoEventLoopGroup(1, transport);
		var unused = loop.scheduleWithFixedDelay(this::beat, 0, 2, TimeUnit.MILLISECONDS);
	}

	private synchronized void beat() {
		long now = System.nanoTime();
		this.longestGap = Math.max(this.longestGap, now - this.last);
		this.last = now;
	}

	/** Returns the longest gap since the last call, counting one that has not ended. */
	synchronized long takeLongestGapNanos() {
		long longest = Math.max(this.longestGap, System.nanoTime() - this.last);
		this.longestGap = 0;
		return longest;
	}

}
