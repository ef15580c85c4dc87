package dev.loopmonitor.loop.internal.probe;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;

import org.jspecify.annotations.Nullable;

/**
 * An executor that others made. Netty's own methods are called by reflection, so that
 * every version of it will do, shaded or not.
 */
final class ForeignLoop {

	private static final Map<String, String> TRANSPORTS = Map.of("Nio", "nio", "Epoll", "epoll", "KQueue", "kqueue",
			"IoUring", "io_uring", "Local", "local");

	private final Executor executor;

	private final @Nullable Method inEventLoop;

	private final @Nullable Method isShuttingDown;

	private final @Nullable Method pendingTasks;

	private final @Nullable String transport;

	ForeignLoop(Executor executor) {
		this.executor = executor;
		this.inEventLoop = method("inEventLoop", Thread.class);
		this.isShuttingDown = method("isShuttingDown");
		this.pendingTasks = method("pendingTasks");
		this.transport = findTransport();
	}

	private @Nullable Method method(String name, Class<?>... parameters) {
		try {
			Method method = this.executor.getClass().getMethod(name, parameters);
			return method.trySetAccessible() ? method : null;
		}
		catch (NoSuchMethodException | LinkageError ex) {
			return null;
		}
	}

	private @Nullable Object call(@Nullable Method method, @Nullable Object... arguments) {
		try {
			return (method != null) ? method.invoke(this.executor, arguments) : null;
		}
		catch (ReflectiveOperationException ex) {
			return null;
		}
	}

	// Netty 4.1 has the transport in the loop's class name, and 4.2 in its handler's.
	private @Nullable String findTransport() {
		String name = this.executor.getClass().getSimpleName();
		for (Class<?> type = this.executor.getClass(); type != null; type = type.getSuperclass()) {
			if (type.getSimpleName().equals("SingleThreadIoEventLoop")) {
				name = handlerName(type);
			}
		}
		for (Map.Entry<String, String> transport : TRANSPORTS.entrySet()) {
			if (name.startsWith(transport.getKey())) {
				return transport.getValue();
			}
		}
		return null;
	}

	private String handlerName(Class<?> loopType) {
		try {
			Method method = loopType.getDeclaredMethod("ioHandler");
			Object handler = method.trySetAccessible() ? call(method) : null;
			return (handler != null) ? handler.getClass().getSimpleName() : "";
		}
		catch (NoSuchMethodException ex) {
			return "";
		}
	}

	Executor executor() {
		return this.executor;
	}

	@Nullable String transport() {
		return this.transport;
	}

	/** Tells whether the loop can say which thread is its own. */
	boolean knowsItsThread() {
		return this.inEventLoop != null;
	}

	/** With null, tells whether the loop has no thread, which a probe would start. */
	boolean runsOn(@Nullable Thread thread) {
		return call(this.inEventLoop, new Object[] { thread }) instanceof Boolean runs && runs;
	}

	/** A probe would draw out the quiet period of a loop that is shutting down. */
	boolean isShuttingDown() {
		return (call(this.isShuttingDown) instanceof Boolean down && down)
				|| (this.executor instanceof ExecutorService service && service.isShutdown());
	}

	@Nullable Integer pendingTasks() {
		return (call(this.pendingTasks) instanceof Integer count) ? count : null;
	}

}
