package dev.loopmonitor.benchmarks.harness;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads and steers the processes of a run through {@code /proc} and small commands. */
public final class Linux {

	private Linux() {
	}

	/** Reads the CPU time of each living thread of a process, to the nanosecond. */
	public static CpuTimes cpuTimes(long pid) throws IOException {
		Map<Path, ThreadTime> threads = new HashMap<>();
		for (Path task : list(pid, "task")) {
			try {
				String times = Files.readString(task.resolve("schedstat"));
				threads.put(task, new ThreadTime(Files.readString(task.resolve("comm")),
						Long.parseLong(times.substring(0, times.indexOf(' ')))));
			}
			catch (IOException ex) {
				if (Files.exists(task.resolve("comm")) && !Files.exists(task.resolve("schedstat"))) {
					throw ex;
				}
			}
		}
		return new CpuTimes(threads,
				ProcessHandle.of(pid).flatMap((process) -> process.info().totalCpuDuration()).orElseThrow());
	}

	public static int threads(long pid) throws IOException {
		return list(pid, "task").size();
	}

	public static int descriptors(long pid) throws IOException {
		return list(pid, "fd").size();
	}

	private static List<Path> list(long pid, String directory) throws IOException {
		try (Stream<Path> entries = Files.list(Path.of("/proc", Long.toString(pid), directory))) {
			return entries.toList();
		}
	}

	/** Keeps all threads of a process, and its later children, on the listed CPUs. */
	public static void pin(long pid, String cpus) throws IOException, InterruptedException {
		run("taskset", "-a", "-c", "-p", cpus, Long.toString(pid));
	}

	/** Runs a command to its end, and returns its output. Throws if it fails. */
	public static String run(String... command) throws IOException, InterruptedException {
		Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		if (process.waitFor() != 0) {
			throw new IOException(String.join(" ", command) + " failed: " + output);
		}
		return output;
	}

	/** The CPU times of a process's threads at one moment. */
	public static final class CpuTimes {

		/** Picks the monitor's threads. Linux cuts a name to 15 characters. */
		public static final Predicate<String> MONITOR = (name) -> name.startsWith("loopmonitor");

		/** Picks the threads of the JIT compilers. */
		public static final Predicate<String> COMPILERS = (name) -> name.contains("CompilerThre");

		private final Map<Path, ThreadTime> threads;

		private final Duration total;

		private CpuTimes(Map<Path, ThreadTime> threads, Duration total) {
			this.threads = threads;
			this.total = total;
		}

		/** Returns what all threads have used, to 10 ms, even those that have ended. */
		public long totalNanosSince(CpuTimes earlier) {
			return this.total.minus(earlier.total).toNanos();
		}

		/** Sums what the threads with a matching name have used since earlier. */
		public long nanosSince(CpuTimes earlier, Predicate<String> names) {
			long nanos = 0;
			for (Map.Entry<Path, ThreadTime> thread : this.threads.entrySet()) {
				if (names.test(thread.getValue().name())) {
					ThreadTime before = earlier.threads.get(thread.getKey());
					nanos += thread.getValue().nanos() - ((before != null) ? before.nanos() : 0);
				}
			}
			return nanos;
		}

	}

	private record ThreadTime(String name, long nanos) {
	}

}
