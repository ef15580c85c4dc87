package dev.loopmonitor.autoconfigure.loop;

import java.io.File;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.concurrent.TimeUnit;

/**
 * Measures, apart from the monitor, how long the machine has held up the server's loops.
 */
final class Disturbance {

	private Disturbance() {
	}

	/** Returns the collections and, on Linux, the loops' waits for a CPU so far. */
	static long nanos() {
		long nanos = 0;
		for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
			nanos += TimeUnit.MILLISECONDS.toNanos(collector.getCollectionTime());
		}
		File[] tasks = new File("/proc/self/task").listFiles();
		for (File task : (tasks != null) ? tasks : new File[0]) {
			try {
				if (Files.readString(task.toPath().resolve("comm")).startsWith("reactor-http")) {
					nanos += Long.parseLong(Files.readString(task.toPath().resolve("schedstat")).split(" ", -1)[1]);
				}
			}
			catch (IOException ex) {
				// The thread has just ended.
			}
		}
		return nanos;
	}

}
