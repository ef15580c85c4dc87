package dev.loopmonitor.netty41;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

import dev.loopmonitor.loop.LoopMonitor;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.FastThreadLocalThread;

/**
 * Makes Netty 4.1 event loop groups whose every span is timed. A group's loops and
 * threads are {@code name-1}, {@code name-2} and so on. Any thread but an event loop's
 * may call it. The caller owns a group, and shuts it down as usual.
 *
 * @since 0.2.0
 */
public final class MonitoredNetty41Loops {

	private MonitoredNetty41Loops() {
	}

	/**
	 * Makes a {@code NioEventLoopGroup}.
	 * @throws IllegalStateException if the class path has another version of Netty
	 */
	public static EventLoopGroup nio(LoopMonitor monitor, String name, int threads) {
		return group(TimedGroups::nio, monitor, name, threads);
	}

	/**
	 * Makes an {@code EpollEventLoopGroup}.
	 * @throws IllegalStateException if the class path has another version of Netty
	 */
	public static EventLoopGroup epoll(LoopMonitor monitor, String name, int threads) {
		return group(TimedGroups::epoll, monitor, name, threads);
	}

	private static EventLoopGroup group(Supplier<TimedGroups> transport, LoopMonitor monitor, String name,
			int threads) {
		if (name.isBlank() || threads < 1) {
			throw new IllegalArgumentException(
					"The group is '" + name + "', with " + threads + " threads. Give a name, and at least one thread.");
		}
		AtomicInteger count = new AtomicInteger();
		return transport.get()
			.newGroup(threads, monitor.source(name), () -> name + "-" + count.incrementAndGet(), (threadName, task) -> {
				Thread thread = new FastThreadLocalThread(task, threadName);
				thread.setDaemon(false);
				return thread;
			});
	}

}
