package dev.loopmonitor.loop.internal.sampling;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Trace;
import org.jspecify.annotations.Nullable;

/** The latest stacks, which stalls and the profile share. Confined to the watchdog. */
public final class RecentSamples {

	private static final long POOL_NANOS = TimeUnit.SECONDS.toNanos(3);

	private static final int POOL_SIZE = 24;

	private final Map<WatchedGroup, Deque<Pooled>> pools = new WeakHashMap<>();

	private final Map<Thread, Blocked> blocked = new WeakHashMap<>();

	/** Adds a stack that was taken at a moment that owed nothing to what it shows. */
	public void pool(WatchedGroup group, Sample sample, long now) {
		Deque<Pooled> pool = this.pools.computeIfAbsent(group, (key) -> new ArrayDeque<>());
		if (pool.size() == POOL_SIZE) {
			pool.removeFirst();
		}
		pool.addLast(new Pooled(sample, now));
	}

	/** Returns a group's stacks of the last three seconds. */
	public List<Sample> pooled(WatchedGroup group, long now) {
		Deque<Pooled> pool = this.pools.get(group);
		return (pool != null)
				? pool.stream().filter((pooled) -> now - pooled.at < POOL_NANOS).map(Pooled::sample).toList()
				: List.of();
	}

	/** Keeps a blocked thread's stack, with its CPU clock from before that was taken. */
	public void remember(Thread thread, long cpuNanos, Sample sample) {
		if (cpuNanos >= 0 && sample.activity().isBlocked()) {
			this.blocked.put(thread, new Blocked(sample, cpuNanos));
		}
	}

	/**
	 * Returns the last stack of a thread if it has not run since, which saves another.
	 */
	public @Nullable Trace unchanged(Thread thread, long cpuNanos, long spanStart, Activity activity) {
		Blocked last = this.blocked.get(thread);
		boolean same = last != null && last.cpuNanos == cpuNanos && last.sample.spanStart() == spanStart
				&& last.sample.activity() == activity;
		return (last != null && same) ? last.sample.trace() : null;
	}

	private record Pooled(Sample sample, long at) {

	}

	private record Blocked(Sample sample, long cpuNanos) {

	}

}
