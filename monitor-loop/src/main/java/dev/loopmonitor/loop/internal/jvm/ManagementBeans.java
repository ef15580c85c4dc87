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

	private final ThreadMXBean threads;

	private final ClassLoadingMXBean classes;

	private final List<GarbageCollectorMXBean> collectors = new ArrayList<>();

	ManagementBeans(ThreadMXBean threads, ClassLoadingMXBean classes, List<GarbageCollectorMXBean> collectors) {
		this.threads = threads;
		this.classes = classes;
		for (GarbageCollectorMXBean collector : collectors) {
			// Those named "Cycles" count work that runs beside the application.
			if (!collector.getName().endsWith("Cycles")) {
				this.collectors.add(collector);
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
				info.getLockOwnerId(), info.getLockOwnerName());
	}

	long gcNanos() {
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

	record State(Thread.State state, boolean waitsForLock, boolean inNative, long ownerId, @Nullable String ownerName) {
	}

}
