package dev.loopmonitor.loop.netty;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

import dev.loopmonitor.loop.LoopMonitor;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.util.concurrent.FastThreadLocalThread;

/**
 * Makes Netty 4.2 event loop groups whose every span is timed. Any thread but an event
 * loop's may call it. The caller owns a group, and shuts it down as usual.
 *
 * @see MonitoredLoopResources
 */
public final class MonitoredLoops {

	private MonitoredLoops() {
	}

	/**
	 * Makes a group in place of a {@code MultiThreadIoEventLoopGroup}.
	 * @param monitor the monitor that reports on it
	 * @param name the group's name in reports; its loops and threads are {@code name-1},
	 * {@code name-2} and so on
	 * @param threads how many loops, or 0 for Netty's default
	 * @param handlers the transport, such as {@code NioIoHandler.newFactory()}
	 */
	public static IoEventLoopGroup group(LoopMonitor monitor, String name, int threads, IoHandlerFactory handlers) {
		return group(monitor, name, threads, handlers, (threadName, task) -> {
			Thread thread = new FastThreadLocalThread(task, threadName);
			thread.setDaemon(false);
			return thread;
		});
	}

	/**
	 * Makes a group whose threads come from a factory, and keep the names that it gives.
	 */
	public static IoEventLoopGroup group(LoopMonitor monitor, String name, int threads, IoHandlerFactory handlers,
			ThreadFactory threadFactory) {
		return group(monitor, name, threads, handlers, (threadName, task) -> threadFactory.newThread(task));
	}

	private static IoEventLoopGroup group(LoopMonitor monitor, String name, int threads, IoHandlerFactory handlers,
			BiFunction<String, Runnable, Thread> newThread) {
		if (name.isBlank() || threads < 0) {
			throw new IllegalArgumentException("The group is '" + name + "', with " + threads
					+ " threads. Give a name, and at least one thread or 0 for Netty's default.");
		}
		AtomicInteger count = new AtomicInteger();
		return new TimedEventLoopGroup(threads, handlers, monitor.source(name),
				() -> name + "-" + count.incrementAndGet(), newThread);
	}

}
