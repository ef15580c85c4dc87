package dev.loopmonitor.loop.internal.jvm;

import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

/** Finds platform threads without stopping them. */
public final class Threads {

	private Threads() {
	}

	public static List<Thread> all() {
		ThreadGroup root = Thread.currentThread().getThreadGroup();
		while (root.getParent() != null) {
			root = root.getParent();
		}
		Thread[] threads = new Thread[root.activeCount() + 32];
		return Arrays.asList(threads).subList(0, root.enumerate(threads));
	}

	public static @Nullable Thread withId(long id) {
		for (Thread thread : all()) {
			if (id(thread) == id) {
				return thread;
			}
		}
		return null;
	}

	// Its replacement came with Java 19.
	@SuppressWarnings("deprecation")
	public static long id(Thread thread) {
		return thread.getId();
	}

}
