package dev.loopmonitor.loop.internal.jvm;

import java.lang.management.ClassLoadingMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

import com.sun.management.HotSpotDiagnosticMXBean;
import org.jspecify.annotations.Nullable;

/** The only class that needs the {@code java.management} module. */
final class ManagementBeans {

	/** Above this share of the heap, a concurrent collector may hold threads back. */
	private static final double FULL_HEAP = 0.75;

	private static final long RECENT_CYCLE_NANOS = TimeUnit.SECONDS.toNanos(1);

	private final ThreadMXBean threads;

	private final ClassLoadingMXBean classes;

	private final List<GarbageCollectorMXBean> collectors = new ArrayList<>();

	private final List<GarbageCollectorMXBean> concurrentCollectors = new ArrayList<>();

	private long cycles;

	private long cycleSeenAt = System.nanoTime() - RECENT_CYCLE_NANOS;

	ManagementBeans(ThreadMXBean threads, ClassLoadingMXBean classes, List<GarbageCollectorMXBean> collectors) {
		this.threads = threads;
		this.classes = classes;
		for (GarbageCollectorMXBean collector : collectors) {
			// Those named "Cycles" count work that runs beside the application.
			if (!collector.getName().endsWith("Cycles")) {
				this.collectors.add(collector);
			}
			else {
				this.concurrentCollectors.add(collector);
			}
		}
	}

	static ManagementBeans ofPlatform() {
		return new ManagementBeans(ManagementFactory.getThreadMXBean(), ManagementFactory.getClassLoadingMXBean(),
				ManagementFactory.getGarbageCollectorMXBeans());
	}

	long cpuNanos(long threadId) {
		return this.threads.getThreadCpuTime(threadId);
	}

	/** Reads a thread's state without its stack, which needs no safepoint. */
	@Nullable State state(long threadId) {
		ThreadInfo info = this.threads.getThreadInfo(threadId);
		if (info == null) {
			return null;
		}
		String blocker = (info.getLockInfo() != null) ? info.getLockInfo().getClassName() : "";
		// A condition, latch or future is something to wait for, and not a lock.
		boolean parkedOnLock = blocker.startsWith("java.util.concurrent.locks.")
				&& !blocker.endsWith("ConditionObject");
		boolean parkedOnOwned = info.getLockOwnerId() >= 0 && blocker.endsWith("Sync");
		return new State(info.getThreadState(),
				info.getThreadState() == Thread.State.BLOCKED || parkedOnLock || parkedOnOwned, info.isInNative(),
				info.isSuspended(), info.getLockOwnerId(), info.getLockOwnerName());
	}

	boolean hasConcurrentCollector() {
		return !this.concurrentCollectors.isEmpty();
	}

	/**
	 * Tells whether ZGC or Shenandoah may be making threads wait to allocate. Neither
	 * counts that as a pause.
	 */
	boolean isAllocationStallLikely() {
		if (this.concurrentCollectors.isEmpty()) {
			return false;
		}
		Runtime heap = Runtime.getRuntime();
		return System.nanoTime() - this.cycleSeenAt < RECENT_CYCLE_NANOS
				|| heap.totalMemory() - heap.freeMemory() > FULL_HEAP * heap.maxMemory();
	}

	long gcNanos() {
		long cycles = 0;
		for (GarbageCollectorMXBean collector : this.concurrentCollectors) {
			cycles += collector.getCollectionCount();
		}
		if (cycles != this.cycles) {
			this.cycles = cycles;
			this.cycleSeenAt = System.nanoTime();
		}
		long millis = 0;
		for (GarbageCollectorMXBean collector : this.collectors) {
			millis += Math.max(0, collector.getCollectionTime());
		}
		return TimeUnit.MILLISECONDS.toNanos(millis);
	}

	long loadedClasses() {
		return this.classes.getTotalLoadedClassCount();
	}

	boolean hasLoopsWithoutSafepoints() {
		try {
			HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
			return vm != null && "false".equals(vm.getVMOption("UseCountedLoopSafepoints").getValue());
		}
		catch (IllegalArgumentException | LinkageError ex) {
			// The flag belongs to HotSpot's optimising compiler, and so does the trouble.
			return false;
		}
	}

	record State(Thread.State state, boolean waitsForLock, boolean inNative, boolean suspended, long ownerId,
			@Nullable String ownerName) {
	}

}
