package dev.loopmonitor.loop.internal.reactor;

import java.lang.reflect.Field;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import reactor.core.Scannable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * All that we know of Reactor beyond its API. Where a field cannot be read, the scheduler
 * is left alone, and its threads are listed as unwatched.
 */
public final class ReactorInternals {

	public static final String SHARED_PARALLEL = "CACHED_PARALLEL";

	public static final String SHARED_SINGLE = "CACHED_SINGLE";

	public static final String SHARED_ELASTIC = "CACHED_BOUNDED_ELASTIC";

	private ReactorInternals() {
	}

	public static boolean isParallelOrSingle(Scheduler scheduler) {
		return is(scheduler, "ParallelScheduler") || is(scheduler, "SingleScheduler");
	}

	public static boolean isElastic(Scheduler scheduler) {
		return is(scheduler, "BoundedElasticScheduler");
	}

	private static boolean is(Scheduler scheduler, String type) {
		return scheduler.getClass().getName().equals("reactor.core.scheduler." + type);
	}

	/**
	 * Returns the name that a scheduler was given, or else its thread's without the
	 * number.
	 */
	public static String name(ThreadFactory factory, @Nullable Thread thread) {
		String name = (factory instanceof Supplier<?> named && factory.getClass().getName().startsWith("reactor."))
				? String.valueOf(named.get())
				: ((thread != null) ? thread.getName() : "").replaceFirst("[-_# ]*\\d+$", "");
		return name.isBlank() ? "unnamed" : name;
	}

	/**
	 * Ours replaces the executor that it is given, so it must come before any decorator
	 * that wraps or keeps that executor. The others keep their order.
	 */
	public static void makeFirstDecorator(String key) {
		makeFirst("DECORATORS", key);
	}

	/**
	 * Ours looks into the task that it is given, so it must come before any hook that
	 * wraps the task. The others keep their order.
	 */
	public static void addFirstScheduleHook(String key, UnaryOperator<Runnable> hook) {
		Schedulers.onScheduleHook(key, hook);
		makeFirst("onScheduleHooks", key);
		// Only now does Reactor chain them in the new order.
		Schedulers.onScheduleHook(key, hook);
	}

	@SuppressWarnings("unchecked")
	private static void makeFirst(String field, String key) {
		if (read(Schedulers.class, field, null) instanceof Map<?, ?> found) {
			Map<Object, Object> entries = (Map<Object, Object>) found;
			synchronized (entries) {
				Map<Object, Object> others = new LinkedHashMap<>(entries);
				others.remove(key);
				entries.keySet().removeAll(others.keySet());
				entries.putAll(others);
			}
		}
	}

	/** Returns a shared scheduler if it exists. Its public accessor would create it. */
	public static @Nullable Scheduler shared(String field) {
		return (read(Schedulers.class, field, null) instanceof AtomicReference<?> cache
				&& cache.get() instanceof Supplier<?> cached && cached.get() instanceof Scheduler scheduler) ? scheduler
						: null;
	}

	/** Returns the one-thread executors of a parallel, single or elastic scheduler. */
	public static List<Executor> executors(Scheduler scheduler) {
		Stream<?> found;
		if (isElastic(scheduler)) {
			found = Scannable.from(scheduler).inners().map((state) -> read(state, "executor"));
		}
		else {
			Object resource = read(read(scheduler, "state"), "currentResource");
			found = (resource instanceof Object[] several) ? Stream.of(several) : Stream.ofNullable(resource);
		}
		return found.filter(Executor.class::isInstance).map(Executor.class::cast).toList();
	}

	private static @Nullable Object read(@Nullable Object owner, String name) {
		return (owner != null) ? read(owner.getClass(), name, owner) : null;
	}

	private static @Nullable Object read(Class<?> type, String name, @Nullable Object owner) {
		try {
			Field field = type.getDeclaredField(name);
			return field.trySetAccessible() ? field.get(owner) : null;
		}
		catch (ReflectiveOperationException ex) {
			return null;
		}
	}

}
