package dev.loopmonitor.loop.netty;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Executor;

import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.request.RequestChannels;
import dev.loopmonitor.loop.source.SpanSource;
import dev.loopmonitor.loop.source.SpanWriter;
import dev.loopmonitor.loop.source.TimedExecutor;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.util.concurrent.RejectedExecutionHandlers;
import io.netty.util.concurrent.ThreadAwareExecutor;
import org.jspecify.annotations.Nullable;

/**
 * An event loop that starts a span for each task and I/O callback. Netty's few steps
 * between two of them count to the earlier one, which is what makes one clock read
 * enough.
 */
final class TimedEventLoop extends SingleThreadIoEventLoop implements TimedExecutor {

	private final SpanSource source;

	private final SpanWriter writer;

	private final Queue<Runnable> tailTasks;

	private boolean pollsWithoutWaiting;

	TimedEventLoop(IoEventLoopGroup parent, Executor executor, IoHandlerFactory handlers, SpanSource source,
			String name) {
		this(parent, executor, new Timing(handlers, source, name), newTaskQueue0(DEFAULT_MAX_PENDING_TASKS));
	}

	private TimedEventLoop(IoEventLoopGroup parent, Executor executor, Timing timing, Queue<Runnable> tailTasks) {
		super(parent, executor, timing, newTaskQueue0(DEFAULT_MAX_PENDING_TASKS), tailTasks,
				RejectedExecutionHandlers.reject());
		this.source = timing.source;
		this.writer = timing.writer();
		this.tailTasks = tailTasks;
		this.writer.countPendingTasksWith(this::pendingTasks);
	}

	@Override
	protected void run() {
		this.writer.started();
		try {
			super.run();
		}
		finally {
			this.writer.idle();
		}
	}

	/** A handler asks this to decide whether its poll may wait. */
	@Override
	protected boolean hasTasks() {
		return this.pollsWithoutWaiting || super.hasTasks();
	}

	/** An HTTP/2 stream is a channel that only its loop gets to see. */
	@Override
	public ChannelFuture register(ChannelPromise promise) {
		Channel parent = promise.channel().parent();
		if (parent != null && RequestScope.isFollowing()) {
			RequestChannels.newChild(promise.channel(), parent);
		}
		return super.register(promise);
	}

	@Override
	protected @Nullable Runnable pollTask() {
		Runnable task = super.pollTask();
		if (task != null) {
			this.writer.next();
		}
		return task;
	}

	/**
	 * Runs the tail tasks, which bypass {@link #pollTask}, and ends the run: a poll comes
	 * next.
	 */
	@Override
	protected void afterRunningAllTasks() {
		for (Runnable task = pollTaskFrom(this.tailTasks); task != null; task = pollTaskFrom(this.tailTasks)) {
			this.writer.next();
			safeExecute(task);
		}
		this.writer.idle();
		this.pollsWithoutWaiting = this.writer.beforePoll();
	}

	/** Shutdown does this after the run has ended, and it calls the timers' listeners. */
	@Override
	protected void cancelScheduledTasks() {
		this.writer.next();
		super.cancelScheduledTasks();
	}

	/** Only shutdown calls this. It bypasses {@link #pollTask}. */
	@Override
	protected boolean runAllTasks() {
		this.writer.next();
		return super.runAllTasks();
	}

	@Override
	public boolean isIoType(Class<? extends IoHandler> handlerType) {
		return ((TimedHandler) ioHandler()).wraps(handlerType);
	}

	@Override
	public SpanSource source() {
		return this.source;
	}

	/** Makes the writer, which has to wait until the handler shows the transport. */
	private static final class Timing implements IoHandlerFactory {

		private final IoHandlerFactory handlers;

		private final SpanSource source;

		private final String name;

		private @Nullable SpanWriter writer;

		Timing(IoHandlerFactory handlers, SpanSource source, String name) {
			this.handlers = handlers;
			this.source = source;
			this.name = name;
		}

		@Override
		public IoHandler newHandler(ThreadAwareExecutor executor) {
			IoHandler handler = this.handlers.newHandler(executor);
			Transport transport = Transport.of(handler);
			this.writer = this.source.newWriter(this.name, transport.label());
			return new TimedHandler(handler, transport, this.writer);
		}

		@Override
		public boolean isChangingThreadSupported() {
			return this.handlers.isChangingThreadSupported();
		}

		SpanWriter writer() {
			return Objects.requireNonNull(this.writer);
		}

	}

}
