package dev.loopmonitor.loop.netty;

import java.util.AbstractQueue;
import java.util.Iterator;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Executor;

import dev.loopmonitor.loop.internal.recording.TimedExecutor;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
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

	private final RecorderGroup recorders;

	private final SpanRecorder recorder;

	TimedEventLoop(IoEventLoopGroup parent, Executor executor, IoHandlerFactory handlers, RecorderGroup recorders,
			String name) {
		this(parent, executor, new Timing(handlers, recorders, name));
	}

	private TimedEventLoop(IoEventLoopGroup parent, Executor executor, Timing timing) {
		super(parent, executor, timing, newTaskQueue0(DEFAULT_MAX_PENDING_TASKS),
				new TailTasks(newTaskQueue0(DEFAULT_MAX_PENDING_TASKS), timing), RejectedExecutionHandlers.reject());
		this.recorders = timing.recorders;
		this.recorder = timing.recorder();
		this.recorder.countPendingTasksWith(this::pendingTasks);
	}

	@Override
	protected void run() {
		this.recorder.started();
		try {
			super.run();
		}
		finally {
			this.recorder.idle();
		}
	}

	@Override
	protected int runIo() {
		this.recorder.idle();
		return super.runIo();
	}

	@Override
	protected @Nullable Runnable pollTask() {
		Runnable task = super.pollTask();
		if (task != null) {
			this.recorder.next();
		}
		return task;
	}

	/** Only shutdown calls this. It bypasses {@link #pollTask}, and then sleeps. */
	@Override
	protected boolean runAllTasks() {
		this.recorder.next();
		try {
			return super.runAllTasks();
		}
		finally {
			this.recorder.idle();
		}
	}

	@Override
	public boolean isIoType(Class<? extends IoHandler> handlerType) {
		return ((TimedHandler) ioHandler()).wraps(handlerType);
	}

	@Override
	public RecorderGroup recorders() {
		return this.recorders;
	}

	/** Makes the recorder, which has to wait until the handler shows the transport. */
	private static final class Timing implements IoHandlerFactory {

		private final IoHandlerFactory handlers;

		private final RecorderGroup recorders;

		private final String name;

		private @Nullable SpanRecorder recorder;

		Timing(IoHandlerFactory handlers, RecorderGroup recorders, String name) {
			this.handlers = handlers;
			this.recorders = recorders;
			this.name = name;
		}

		@Override
		public IoHandler newHandler(ThreadAwareExecutor executor) {
			IoHandler handler = this.handlers.newHandler(executor);
			Transport transport = Transport.of(handler);
			this.recorder = this.recorders.newRecorder(this.name, transport.label());
			return new TimedHandler(handler, transport, this.recorder);
		}

		@Override
		public boolean isChangingThreadSupported() {
			return this.handlers.isChangingThreadSupported();
		}

		SpanRecorder recorder() {
			return Objects.requireNonNull(this.recorder);
		}

	}

	/** Tail tasks bypass {@link #pollTask} too, so their queue starts their spans. */
	private static final class TailTasks extends AbstractQueue<Runnable> {

		private final Queue<Runnable> tasks;

		private final Timing timing;

		TailTasks(Queue<Runnable> tasks, Timing timing) {
			this.tasks = tasks;
			this.timing = timing;
		}

		@Override
		public @Nullable Runnable poll() {
			Runnable task = this.tasks.poll();
			if (task != null) {
				this.timing.recorder().next();
			}
			return task;
		}

		@Override
		public boolean offer(Runnable task) {
			return this.tasks.offer(task);
		}

		@Override
		public @Nullable Runnable peek() {
			return this.tasks.peek();
		}

		@Override
		public boolean remove(@Nullable Object task) {
			return this.tasks.remove(task);
		}

		@Override
		public boolean isEmpty() {
			return this.tasks.isEmpty();
		}

		@Override
		public int size() {
			return this.tasks.size();
		}

		@Override
		public Iterator<Runnable> iterator() {
			return this.tasks.iterator();
		}

	}

}
