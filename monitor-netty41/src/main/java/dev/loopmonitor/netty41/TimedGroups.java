package dev.loopmonitor.netty41;

import java.nio.channels.Selector;
import java.nio.channels.spi.SelectorProvider;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.loopmonitor.loop.source.SpanSource;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.EventLoopTaskQueueFactory;
import io.netty.channel.SelectStrategyFactory;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultEventExecutorChooserFactory;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.RejectedExecutionHandlers;

/**
 * Makes timed groups of one transport. They are of Netty's own classes, because Reactor
 * Netty chooses its channels by the class of the group.
 */
abstract class TimedGroups {

	/** Each loop gets an executor of its own before it can start. */
	private static final Executor REPLACED = (body) -> {
		throw new IllegalStateException("The loop started before it was timed.");
	};

	private final PrivateField executor = new PrivateField("io.netty.util.concurrent.SingleThreadEventExecutor",
			"executor");

	private final String transport;

	private TimedGroups(String transport) {
		this.transport = transport;
	}

	// These return the supertype, so that verifying a caller loads nothing of epoll.

	/** Throws {@link IllegalStateException} if Netty's fields are out of reach. */
	static TimedGroups nio() {
		return new Nio();
	}

	/** Throws {@link IllegalStateException} if Netty's fields are out of reach. */
	static TimedGroups epoll() {
		return new Epoll();
	}

	final EventLoopGroup newGroup(int threads, SpanSource source, Supplier<String> names,
			BiFunction<String, Runnable, Thread> newThread) {
		List<TimedLoop> timings = Stream.generate(() -> new TimedLoop(source, names.get(), this.transport))
			.limit(threads)
			.toList();
		// Netty makes its loops in order, and calls each factory once for each.
		Iterator<TimedLoop> strategies = timings.iterator();
		EventLoopGroup group = construct(threads, strategies::next, queues(timings, false), queues(timings, true));
		Iterator<EventExecutor> loops = group.iterator();
		for (TimedLoop timing : timings) {
			SingleThreadEventLoop loop = (SingleThreadEventLoop) loops.next();
			timing.attach(loop, this.executor, newThread);
			timeIo(loop, timing);
		}
		return group;
	}

	private static EventLoopTaskQueueFactory queues(List<TimedLoop> timings, boolean tail) {
		Iterator<TimedLoop> owners = timings.iterator();
		return (capacity) -> new TimedQueue(capacity, owners.next().writer(), tail);
	}

	abstract EventLoopGroup construct(int threads, SelectStrategyFactory strategies, EventLoopTaskQueueFactory tasks,
			EventLoopTaskQueueFactory tailTasks);

	/** Has a loop that has not started begin a span for each I/O callback. */
	abstract void timeIo(SingleThreadEventLoop loop, TimedLoop timing);

	private static final class Nio extends TimedGroups {

		private static final String LOOP = "io.netty.channel.nio.NioEventLoop";

		private final PrivateField selector = new PrivateField(LOOP, "selector");

		private final PrivateField selectedKeys = new PrivateField(LOOP, "selectedKeys");

		private final PrivateField keyArray = new PrivateField("io.netty.channel.nio.SelectedSelectionKeySet", "keys");

		Nio() {
			super("nio");
		}

		@Override
		EventLoopGroup construct(int threads, SelectStrategyFactory strategies, EventLoopTaskQueueFactory tasks,
				EventLoopTaskQueueFactory tailTasks) {
			return new NioEventLoopGroup(threads, REPLACED, DefaultEventExecutorChooserFactory.INSTANCE,
					SelectorProvider.provider(), strategies, RejectedExecutionHandlers.reject(), tasks, tailTasks);
		}

		@Override
		void timeIo(SingleThreadEventLoop loop, TimedLoop timing) {
			wrapSelector(loop, timing);
			// Netty replaces a selector that has failed.
			timing.beforePoll(() -> wrapSelector(loop, timing));
		}

		private void wrapSelector(SingleThreadEventLoop loop, TimedLoop timing) {
			Selector current = (Selector) Objects.requireNonNull(this.selector.get(loop));
			if (!(current instanceof TimedSelector)) {
				PrivateField array = (this.selectedKeys.get(loop) != null) ? this.keyArray : null;
				TimedKeys keys = new TimedKeys(current.selectedKeys(), array, timing.writer());
				this.selector.set(loop, new TimedSelector(current, keys, timing));
				// Without this short cut to the array, the loop asks its selector.
				this.selectedKeys.set(loop, null);
			}
		}

	}

	private static final class Epoll extends TimedGroups {

		private final PrivateField channels = new PrivateField("io.netty.channel.epoll.EpollEventLoop", "channels");

		Epoll() {
			super("epoll");
		}

		@Override
		EventLoopGroup construct(int threads, SelectStrategyFactory strategies, EventLoopTaskQueueFactory tasks,
				EventLoopTaskQueueFactory tailTasks) {
			return new EpollEventLoopGroup(threads, REPLACED, DefaultEventExecutorChooserFactory.INSTANCE, strategies,
					RejectedExecutionHandlers.reject(), tasks, tailTasks);
		}

		@Override
		void timeIo(SingleThreadEventLoop loop, TimedLoop timing) {
			this.channels.set(loop, new TimedChannels(timing));
		}

	}

}
