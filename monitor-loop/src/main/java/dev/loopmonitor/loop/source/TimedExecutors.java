package dev.loopmonitor.loop.source;

import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;

import org.jspecify.annotations.Nullable;

/**
 * Knows the executors that time their own spans, those of a class that cannot implement
 * {@link TimedExecutor} included. Both methods take a short lock.
 *
 * @since 0.2.0
 */
public final class TimedExecutors {

	/** A source refers to its loops, so a strong value would keep its key alive. */
	private static final Map<Executor, WeakReference<SpanSource>> sources = Collections
		.synchronizedMap(new WeakHashMap<>());

	private TimedExecutors() {
	}

	/**
	 * Has an executor treated as a {@link TimedExecutor}. Call it while the executor is
	 * being made, and keep the source reachable from the executor.
	 */
	public static void register(Executor executor, SpanSource source) {
		sources.put(executor, new WeakReference<>(source));
	}

	/** Returns the source to which an executor writes, or null if it is not timed. */
	public static @Nullable SpanSource sourceOf(Executor executor) {
		if (executor instanceof TimedExecutor timed) {
			return timed.source();
		}
		WeakReference<SpanSource> source = sources.get(executor);
		return (source != null) ? source.get() : null;
	}

}
