package dev.loopmonitor.loop.internal.jvm;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads how long the process's control groups, v1 or v2, have been out of CPU quota. */
final class CpuQuota {

	private static final Pattern MEMBERSHIP = Pattern.compile("(?m)^\\d+:(|(?:[^:\\n]*,)?cpu(?:,[^:\\n]*)?):/(.*)$");

	private static final Pattern THROTTLED = Pattern.compile("(?m)^throttled_(usec|time) (\\d{1,18})$");

	private final Set<Path> statFiles = new LinkedHashSet<>();

	/**
	 * Finds the groups' files. A quota may be on any group above the process's own, and
	 * in a container the folder that is mounted is the process's own group.
	 */
	CpuQuota(Path root) {
		Matcher membership = MEMBERSHIP.matcher(KernelFiles.read(root.resolve("proc/self/cgroup")));
		while (membership.find()) {
			Path mount = root.resolve("sys/fs/cgroup").resolve(membership.group(1).isEmpty() ? "" : "cpu");
			for (Path group = mount.resolve(membership.group(2)).normalize(); group != null
					&& group.startsWith(mount); group = group.getParent()) {
				if (throttledNanos(group.resolve("cpu.stat")) >= 0) {
					this.statFiles.add(group.resolve("cpu.stat"));
				}
			}
		}
	}

	/** Returns the time so far, summed over the CPUs, or -1. */
	long throttledNanos() {
		long nanos = 0;
		for (Path file : this.statFiles) {
			nanos += throttledNanos(file);
		}
		return this.statFiles.isEmpty() ? -1 : nanos;
	}

	private static long throttledNanos(Path file) {
		String stat = KernelFiles.read(file);
		Matcher line = THROTTLED.matcher(stat);
		// A pattern is slow to pass over the lines before.
		boolean found = line.find(Math.max(0, stat.indexOf("throttled_")));
		return found ? Long.parseLong(line.group(2)) * (line.group(1).equals("usec") ? 1000 : 1) : -1;
	}

}
