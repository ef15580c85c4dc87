package dev.loopmonitor.loop.netty;

import java.util.Objects;
import java.util.ServiceLoader;
import java.util.function.BiFunction;
import java.util.function.Supplier;

import dev.loopmonitor.loop.source.SpanSource;
import io.netty.channel.EventLoopGroup;
import org.jspecify.annotations.Nullable;
import reactor.netty.resources.LoopResources;

/** Finds the factory for the version of Netty that is on the class path. */
final class GroupFactories {

	private static final @Nullable TimedGroupFactory FACTORY = find();

	private GroupFactories() {
	}

	private static @Nullable TimedGroupFactory find() {
		ClassLoader loader = GroupFactories.class.getClassLoader();
		try {
			Class.forName("io.netty.channel.SingleThreadIoEventLoop", false, loader);
			return new Netty42();
		}
		catch (ClassNotFoundException ex) {
			return ServiceLoader.load(TimedGroupFactory.class, loader).findFirst().orElse(null);
		}
	}

	/** Returns why Reactor Netty's loops cannot be timed, or null if they can. */
	static @Nullable String obstacle() {
		return (FACTORY != null) ? FACTORY.obstacle()
				: "Netty 4.1 needs dev.loopmonitor:monitor-netty41, which is not on the class path";
	}

	/** Returns the factory, provided that there is no obstacle. */
	static TimedGroupFactory get() {
		return Objects.requireNonNull(FACTORY);
	}

	private static final class Netty42 implements TimedGroupFactory {

		@Override
		public @Nullable String obstacle() {
			String version = LoopResources.class.getPackage().getImplementationVersion();
			return (version != null && version.matches("1\\.[012]\\..*"))
					? "Netty 4.2 needs Reactor Netty 1.3, and the class path has " + version : null;
		}

		@Override
		public String transport(boolean useNative) {
			return Transport.preferred(useNative).label();
		}

		@Override
		public EventLoopGroup newGroup(boolean useNative, int threads, SpanSource source, Supplier<String> names,
				BiFunction<String, Runnable, Thread> newThread) {
			return new TimedEventLoopGroup(threads, Transport.preferred(useNative).newFactory(), source, names,
					newThread);
		}

	}

}
