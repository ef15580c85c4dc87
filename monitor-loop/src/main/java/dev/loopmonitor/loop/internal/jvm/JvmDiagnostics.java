package dev.loopmonitor.loop.internal.jvm;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import org.jspecify.annotations.Nullable;

/**
 * Evidence from the management beans and {@code /proc}. Either may be missing or may
 * throw, and then its facts are unknown.
 */
public final class JvmDiagnostics implements Diagnostics {

	private static final int MAX_OWNER_CHAIN = 32;

	private static final long AFTER_ALLOCATION_STALL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

	private final SelfHealth health;

	private final ProcTasks tasks;

	private final Supplier<ManagementBeans> loader;

	private @Nullable ManagementBeans beans;

	private final Path root;

	private final StolenTime steal;

	private @Nullable CpuQuota quota;

	private long allocationStallAt = System.nanoTime() - AFTER_ALLOCATION_STALL_NANOS;

	private boolean loaded;

	public JvmDiagnostics(SelfHealth health) {
		this(health, () -> ManagementBeans.ofPlatform(), Path.of("/"));
	}

	JvmDiagnostics(SelfHealth health, Supplier<ManagementBeans> loader, Path root) {
		this.health = health;
		this.loader = loader;
		this.tasks = new ProcTasks(root.resolve("proc"));
		this.root = root;
		this.steal = new StolenTime(root.resolve("proc/stat"), System::nanoTime);
	}

	// The beans are slow to load, so the watchdog does it and start-up does not wait.
	private @Nullable ManagementBeans beans() {
		if (!this.loaded) {
			this.loaded = true;
			this.beans = this.loader.get();
		}
		return this.beans;
	}

	private long read(ToLongFunction<ManagementBeans> reading) {
		try {
			ManagementBeans beans = beans();
			return (beans != null) ? reading.applyAsLong(beans) : -1;
		}
		catch (RuntimeException | LinkageError ex) {
			this.health.failed(Fault.EVIDENCE, ex);
			return -1;
		}
	}

	private ManagementBeans.@Nullable State state(long threadId) {
		try {
			ManagementBeans beans = beans();
			return (beans != null) ? beans.state(threadId) : null;
		}
		catch (RuntimeException | LinkageError ex) {
			this.health.failed(Fault.EVIDENCE, ex);
			return null;
		}
	}

	@Override
	public void introduce(Collection<Thread> threads) {
		this.tasks.identify(threads, this::cpuNanos);
	}

	@Override
	public long cpuNanos(Thread thread) {
		return read((beans) -> beans.cpuNanos(Threads.id(thread)));
	}

	@Override
	public ThreadStatus status(Thread thread) {
		ManagementBeans.State state = state(Threads.id(thread));
		ProcTasks.State task = this.tasks.state(thread);
		if (state != null && state.suspended()) {
			return ThreadStatus.of(Activity.PAUSED);
		}
		// The JVM calls a thread waiting until it has run again, however long ago it was
		// woken.
		if (task == ProcTasks.State.RUNNABLE) {
			return ThreadStatus.of(Activity.RUNNABLE);
		}
		// The bean says RUNNABLE of a thread that wants a virtual thread's monitor.
		Thread.State javaState = thread.getState();
		if (javaState == Thread.State.BLOCKED || (state != null && state.waitsForLock())) {
			return lockStatus(state);
		}
		if (javaState == Thread.State.WAITING || javaState == Thread.State.TIMED_WAITING) {
			return ThreadStatus.of(Activity.WAITING);
		}
		if (state == null || state.state() != Thread.State.RUNNABLE || task == ProcTasks.State.STOPPED) {
			return ThreadStatus.UNKNOWN;
		}
		if (state.inNative()) {
			return new ThreadStatus(Activity.IO, task == ProcTasks.State.SLEEPING, -1, null);
		}
		// It is asleep inside the JVM.
		return (task == ProcTasks.State.SLEEPING && explainAsAllocationStall()) ? ThreadStatus.of(Activity.GC)
				: ThreadStatus.UNKNOWN;
	}

	/** A lock is not slow because a debugger or the collector holds up its owner. */
	private ThreadStatus lockStatus(ManagementBeans.@Nullable State waiter) {
		long ownerId = (waiter != null) ? waiter.ownerId() : -1;
		ManagementBeans.State owner = (ownerId >= 0) ? state(ownerId) : null;
		if (owner != null && owner.suspended()) {
			return ThreadStatus.of(Activity.PAUSED);
		}
		boolean mayAllocate = owner == null || (owner.state() == Thread.State.RUNNABLE && !owner.inNative());
		// While threads wait to allocate, a lock's queue outlasts the owner that did.
		if (mayAllocate && (System.nanoTime() - this.allocationStallAt < AFTER_ALLOCATION_STALL_NANOS
				|| (owner != null && isOffCpu(ownerId) && explainAsAllocationStall()))) {
			return ThreadStatus.of(Activity.GC);
		}
		return new ThreadStatus(Activity.LOCK, true, ownerId, (waiter != null) ? waiter.ownerName() : null);
	}

	/** The CPU clock of a running thread differs between any two readings. */
	private boolean isOffCpu(long threadId) {
		ToLongFunction<ManagementBeans> clock = (beans) -> beans.cpuNanos(threadId);
		long before = read(clock);
		return read(clock) == before;
	}

	@Override
	public boolean explainAsAllocationStall() {
		boolean likely = read((beans) -> beans.isAllocationStallLikely() ? 1 : 0) == 1;
		if (likely) {
			this.allocationStallAt = System.nanoTime();
		}
		return likely;
	}

	@Override
	public boolean hasConcurrentCollector() {
		return read((beans) -> beans.hasConcurrentCollector() ? 1 : 0) == 1;
	}

	@Override
	public boolean isDeadlocked(Thread thread) {
		Set<Long> chain = new HashSet<>();
		long id = Threads.id(thread);
		while (chain.add(id)) {
			ManagementBeans.State state = state(id);
			if (state == null || state.ownerId() < 0 || !state.waitsForLock()
					|| state.state() == Thread.State.TIMED_WAITING || chain.size() > MAX_OWNER_CHAIN) {
				return false;
			}
			id = state.ownerId();
		}
		return true;
	}

	@Override
	public long gcNanos() {
		return read(ManagementBeans::gcNanos);
	}

	@Override
	public long loadedClasses() {
		return read(ManagementBeans::loadedClasses);
	}

	@Override
	public long ownRunQueueNanos() {
		return this.tasks.ownRunQueueNanos();
	}

	@Override
	public long runQueueNanos(Thread thread) {
		return this.tasks.runQueueNanos(thread);
	}

	@Override
	public double stolenPerCpu() {
		return this.steal.perCpu();
	}

	@Override
	public long throttledNanos() {
		if (this.quota == null) {
			this.quota = new CpuQuota(this.root);
		}
		return this.quota.throttledNanos();
	}

	@Override
	public boolean hasLoopsWithoutSafepoints() {
		return read((beans) -> beans.hasLoopsWithoutSafepoints() ? 1 : 0) == 1;
	}

}
