package dev.loopmonitor.loop.netty;

import java.util.function.BiFunction;
import java.util.function.Supplier;

import dev.loopmonitor.loop.source.SpanSource;
import io.netty.channel.EventLoopGroup;
import org.jspecify.annotations.Nullable;

/**
 * Makes the timed groups behind {@link MonitoredLoopResources} and {@link GlobalLoops},
 * on one version of Netty. Without Netty 4.2 it is looked up as a service, which
 * {@code monitor-netty41} provides. Applications do not call it. Any thread may.
 *
 * @since 0.2.0
 */
public interface TimedGroupFactory {

	/** Returns why Reactor Netty's loops cannot be timed here, or null if they can. */
	@Nullable String obstacle();

	/** Returns the transport that Reactor Netty would choose, such as {@code epoll}. */
	String transport(boolean useNative);

	/**
	 * Makes a group, whose threads start on first use.
	 * @param useNative whether to prefer a native transport
	 * @param threads how many loops, at least 1
	 * @param source where the spans go
	 * @param names gives each loop its name
	 * @param newThread makes a thread from a name and a task
	 */
	EventLoopGroup newGroup(boolean useNative, int threads, SpanSource source, Supplier<String> names,
			BiFunction<String, Runnable, Thread> newThread);

}
