package dev.loopmonitor.loop.netty;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.local.LocalIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.uring.IoUringIoHandler;
import org.jspecify.annotations.Nullable;
import reactor.netty.resources.LoopResources;

/**
 * The transports whose callbacks can be timed. A transport's classes are touched only
 * once it is known to be present.
 */
enum Transport {

	IO_URING("io.netty.channel.uring.IoUring"), EPOLL("io.netty.channel.epoll.Epoll"),
	KQUEUE("io.netty.channel.kqueue.KQueue"), NIO("io.netty.channel.nio.Nio"), LOCAL("io.netty.channel.local.Local");

	private final String stem;

	Transport(String stem) {
		this.stem = stem;
	}

	String label() {
		return name().toLowerCase(Locale.ROOT);
	}

	/** Returns the transport that a handler serves. */
	static Transport of(IoHandler handler) {
		for (Transport transport : List.of(NIO, EPOLL, IO_URING, KQUEUE, LOCAL)) {
			Class<?> handle = load(transport.stem + "IoHandle");
			if (handle != null && handler.isCompatible(handle.asSubclass(IoHandle.class))) {
				return transport;
			}
		}
		throw new IllegalArgumentException("The I/O callbacks of " + handler.getClass().getName()
				+ " cannot be timed. Make the group yourself, and pass it to LoopMonitor.watch.");
	}

	/** Returns the transport that Reactor Netty would choose. */
	static Transport preferred(boolean useNative) {
		return (useNative && LoopResources.hasNativeSupport()) ? Native.FIRST : NIO;
	}

	private boolean isAvailable() {
		try {
			Class<?> type = load(this.stem);
			return type != null && type.getMethod("isAvailable").invoke(null) instanceof Boolean yes && yes;
		}
		catch (ReflectiveOperationException | LinkageError ex) {
			return false;
		}
	}

	private static @Nullable Class<?> load(String name) {
		try {
			return Class.forName(name, false, Transport.class.getClassLoader());
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return null;
		}
	}

	IoHandlerFactory newFactory() {
		return switch (this) {
			case IO_URING -> IoUringIoHandler.newFactory();
			case EPOLL -> EpollIoHandler.newFactory();
			case KQUEUE -> KQueueIoHandler.newFactory();
			case NIO -> NioIoHandler.newFactory();
			case LOCAL -> LocalIoHandler.newFactory();
		};
	}

	private static final class Native {

		static final Transport FIRST = Stream.of(IO_URING, EPOLL, KQUEUE)
			.filter(Transport::isAvailable)
			.findFirst()
			.orElse(NIO);

	}

}
