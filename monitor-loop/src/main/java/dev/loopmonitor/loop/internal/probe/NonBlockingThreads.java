package dev.loopmonitor.loop.internal.probe;

import java.lang.reflect.Method;
import java.util.List;

import dev.loopmonitor.loop.snapshot.Unwatched;
import org.jspecify.annotations.Nullable;

/**
 * Knows the threads besides event loops that must not block, and why they can be
 * unwatched. It reaches Reactor by reflection, since that library is optional.
 */
final class NonBlockingThreads {

	private static final String KOTLIN_WORKERS = "DefaultDispatcher-worker";

	private static final String KOTLIN_TIMER = "kotlinx.coroutines.DefaultExecutor";

	private static final List<String> KOTLIN = List.of(KOTLIN_WORKERS, KOTLIN_TIMER);

	private static final String KOTLIN_ADVICE = "Run the code in withContext(Schedulers.parallel().asCoroutineDispatcher()), which is watched. Keep blocking calls in Dispatchers.IO.";

	private final @Nullable Method isNonBlocking = findReactor();

	private final boolean hasCoroutines = load("kotlinx.coroutines.reactor.SchedulerCoroutineDispatcher") != null;

	private static @Nullable Class<?> load(String name) {
		try {
			return Class.forName(name, false, NonBlockingThreads.class.getClassLoader());
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return null;
		}
	}

	private static @Nullable Method findReactor() {
		Class<?> schedulers = load("reactor.core.scheduler.Schedulers");
		try {
			return (schedulers != null) ? schedulers.getMethod("isNonBlockingThread", Thread.class) : null;
		}
		catch (NoSuchMethodException | LinkageError ex) {
			return null;
		}
	}

	boolean isMarkedByReactor(Thread thread) {
		try {
			return this.isNonBlocking != null && this.isNonBlocking.invoke(null, thread) instanceof Boolean marked
					&& marked;
		}
		catch (ReflectiveOperationException ex) {
			// The application's own predicate threw, so Reactor has no answer either.
			return false;
		}
	}

	/**
	 * Kotlin ends its idle threads, so their groups are listed even while they have none.
	 */
	List<String> standingGroups() {
		return this.hasCoroutines ? KOTLIN : List.of();
	}

	/**
	 * Returns the group of one of Kotlin's threads, whose names can end in a coroutine's.
	 */
	static @Nullable String kotlinGroup(Thread thread) {
		return KOTLIN.stream().filter(thread.getName()::startsWith).findAny().orElse(null);
	}

	static Unwatched describe(String group, List<String> names, int count) {
		return switch (group) {
			case KOTLIN_WORKERS -> new Unwatched(group, names, count,
					"Kotlin's Dispatchers.Default shares these threads with Dispatchers.IO, where blocking is right.",
					KOTLIN_ADVICE);
			case KOTLIN_TIMER -> new Unwatched(group, names, count,
					"This is Kotlin's timer thread, where a coroutine without a dispatcher goes on after delay.",
					KOTLIN_ADVICE);
			default -> new Unwatched(group, names, count,
					"Reactor marks these threads as non-blocking, but their scheduler started while schedulers were not timed, or runs on an executor of its own.",
					"Keep loopmonitor.schedulers.enabled on, and make the scheduler in a bean with Schedulers.newParallel or newSingle."
							+ " Without Spring, call ReactorSchedulers.claim().reportTo(monitor) first. Pass one-thread executors of your own to LoopMonitor.watch(name, GroupKind.SCHEDULER, executors).");
		};
	}

}
