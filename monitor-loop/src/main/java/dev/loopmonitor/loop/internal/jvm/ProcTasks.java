package dev.loopmonitor.loop.internal.jvm;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.ToLongFunction;

/**
 * Linux's view of this process's threads. Elsewhere everything is unknown.
 * <p>
 * Java does not tell a thread's kernel id, and to ask on the thread would be I/O on a
 * loop. But the kernel and the JVM report the same CPU clock to the nanosecond, and that
 * identifies the thread from outside.
 */
final class ProcTasks {

	private final Map<Thread, Path> statFiles = new WeakHashMap<>();

	private final Path proc;

	private final Path ownSchedstat;

	ProcTasks(Path proc) {
		this.proc = proc;
		this.ownSchedstat = proc.resolve("thread-self/schedstat");
	}

	void identify(Collection<Thread> threads, ToLongFunction<Thread> cpuNanos) {
		Map<Thread, Long> before = new HashMap<>();
		for (Thread thread : threads) {
			long cpu = this.statFiles.containsKey(thread) ? -1 : cpuNanos.applyAsLong(thread);
			if (cpu > 0) {
				before.put(thread, cpu);
			}
		}
		Map<Path, Long> clocks = before.isEmpty() ? Map.of() : unclaimedClocks();
		before.forEach((thread, low) -> {
			long high = cpuNanos.applyAsLong(thread);
			List<Path> matches = new ArrayList<>();
			clocks.forEach((task, clock) -> {
				if (clock >= low && clock <= high && hasClockOf(task, thread, cpuNanos)) {
					matches.add(task);
				}
			});
			if (matches.size() == 1) {
				this.statFiles.put(thread, matches.get(0).resolve("stat"));
			}
		});
	}

	// A busy thread's clock moved during the scan, so look again with a narrow window.
	private boolean hasClockOf(Path task, Thread thread, ToLongFunction<Thread> cpuNanos) {
		long low = cpuNanos.applyAsLong(thread);
		long clock = clock(task);
		return clock >= low && clock <= cpuNanos.applyAsLong(thread);
	}

	private Map<Path, Long> unclaimedClocks() {
		Map<Path, Long> clocks = new HashMap<>();
		Set<Path> claimed = new HashSet<>(this.statFiles.values());
		Path folder = this.proc.resolve("self/task");
		String[] ids = folder.toFile().list();
		for (String id : (ids != null) ? ids : new String[0]) {
			Path task = folder.resolve(id);
			if (!claimed.contains(task.resolve("stat"))) {
				clocks.put(task, clock(task));
			}
		}
		return clocks;
	}

	State state(Thread thread) {
		Path file = this.statFiles.get(thread);
		String stat = (file != null) ? KernelFiles.read(file) : "";
		// The thread's name comes first, in brackets, and may hold anything.
		int at = stat.lastIndexOf(')') + 2;
		if (at < 2 || at >= stat.length()) {
			return State.UNKNOWN;
		}
		return switch (stat.charAt(at)) {
			case 'R' -> State.RUNNABLE;
			case 'S', 'D' -> State.SLEEPING;
			case 'T', 't' -> State.STOPPED;
			default -> State.UNKNOWN;
		};
	}

	long runQueueNanos(Thread thread) {
		Path file = this.statFiles.get(thread);
		return (file != null) ? KernelFiles.number(file.resolveSibling("schedstat"), 1) : -1;
	}

	long ownRunQueueNanos() {
		return KernelFiles.number(this.ownSchedstat, 1);
	}

	private long clock(Path task) {
		return KernelFiles.number(task.resolve("schedstat"), 0);
	}

	enum State {

		RUNNABLE, SLEEPING, STOPPED, UNKNOWN

	}

}
