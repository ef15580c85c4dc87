package dev.loopmonitor.termite.internal.sink;

import java.lang.reflect.Method;

import org.jspecify.annotations.Nullable;

/**
 * Tells threads that must never wait, without needing Netty or Reactor. Any thread may
 * call it.
 */
public final class LoopThreads {

	private static final @Nullable Class<?> NON_BLOCKING = find("reactor.core.scheduler.NonBlocking");

	/** Shading changes the package, and keeps the simple name. */
	private static final String NETTY_THREAD = ".FastThreadLocalThread";

	/** Knows a Netty loop whatever factory made its thread. */
	private static final @Nullable Method CURRENT_EXECUTOR = currentExecutor();

	private LoopThreads() {
	}

	public static boolean isCurrent() {
		Thread thread = Thread.currentThread();
		if ((NON_BLOCKING != null && NON_BLOCKING.isInstance(thread)) || isNettys(thread)) {
			return true;
		}
		try {
			return CURRENT_EXECUTOR != null && CURRENT_EXECUTOR.invoke(null) != null;
		}
		catch (ReflectiveOperationException ex) {
			// In doubt, dropping an event does less harm than waiting.
			return true;
		}
	}

	/**
	 * A class keeps its name once asked, so this needs no cache. A {@link ClassValue}
	 * would lock on first use.
	 */
	private static boolean isNettys(Thread thread) {
		for (Class<?> type = thread.getClass(); type != null && type != Thread.class; type = type.getSuperclass()) {
			if (type.getName().endsWith(NETTY_THREAD)) {
				return true;
			}
		}
		return false;
	}

	private static @Nullable Method currentExecutor() {
		try {
			Class<?> map = find("io.netty.util.internal.ThreadExecutorMap");
			Method method = (map != null) ? map.getMethod("currentExecutor") : null;
			return (method != null && method.canAccess(null)) ? method : null;
		}
		catch (NoSuchMethodException | LinkageError ex) {
			return null;
		}
	}

	private static @Nullable Class<?> find(String name) {
		try {
			return Class.forName(name, false, LoopThreads.class.getClassLoader());
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return null;
		}
	}

}
