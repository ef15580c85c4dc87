package dev.loopmonitor.netty41;

import java.util.function.BiFunction;
import java.util.function.Supplier;

import dev.loopmonitor.loop.netty.TimedGroupFactory;
import dev.loopmonitor.loop.source.SpanSource;
import io.netty.channel.EventLoopGroup;
import org.jspecify.annotations.Nullable;
import reactor.netty.resources.LoopResources;

/**
 * Gives Reactor Netty timed loops on Netty 4.1. It is public only to be found as a
 * service. Any thread may call it.
 *
 * @since 0.2.0
 */
public final class Netty41GroupFactory implements TimedGroupFactory {

	private static final String NIO = "nio";

	private static final String EPOLL = "epoll";

	@Override
	public @Nullable String obstacle() {
		String transport = transport(LoopResources.DEFAULT_NATIVE);
		if (!transport.equals(NIO) && !transport.equals(EPOLL)) {
			return "on Netty 4.1 only NIO and epoll can be timed, and Reactor Netty chooses " + transport
					+ ", which -Dreactor.netty.native=false would change";
		}
		try {
			groups(false);
			groups(true);
			return null;
		}
		catch (IllegalStateException ex) {
			return ex.getMessage();
		}
	}

	@Override
	public String transport(boolean useNative) {
		return (useNative && LoopResources.hasNativeSupport()) ? Native.TRANSPORT : NIO;
	}

	@Override
	public EventLoopGroup newGroup(boolean useNative, int threads, SpanSource source, Supplier<String> names,
			BiFunction<String, Runnable, Thread> newThread) {
		return groups(useNative).newGroup(threads, source, names, newThread);
	}

	private TimedGroups groups(boolean useNative) {
		return transport(useNative).equals(EPOLL) ? TimedGroups.epoll() : TimedGroups.nio();
	}

	/** The native transport that Reactor Netty 1.2 prefers, if it has one. */
	private static final class Native {

		static final String TRANSPORT = isAvailable("io.netty.incubator.channel.uring.IOUring") ? "io_uring"
				: isAvailable("io.netty.channel.epoll.Epoll") ? EPOLL : "kqueue";

		private static boolean isAvailable(String className) {
			try {
				return Class.forName(className).getMethod("isAvailable").invoke(null) instanceof Boolean yes && yes;
			}
			catch (ReflectiveOperationException | LinkageError ex) {
				return false;
			}
		}

	}

}
