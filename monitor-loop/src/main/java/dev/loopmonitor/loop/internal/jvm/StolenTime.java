package dev.loopmonitor.loop.internal.jvm;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads how much a hypervisor takes from the machine's CPUs. To a thread that is neither
 * CPU time nor a wait for a CPU, so it would pass for blocked time.
 */
final class StolenTime {

	private static final Pattern ALL_CPUS = Pattern.compile("^cpu +(\\d+) (\\d+) (\\d+) \\d+ \\d+ \\d+ \\d+ (\\d+)");

	private static final long MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

	private final Path stat;

	private final LongSupplier ticker;

	private long readAt;

	private long used;

	private long stolen;

	private double perCpu;

	StolenTime(Path stat, LongSupplier ticker) {
		this.stat = stat;
		this.ticker = ticker;
		this.readAt = ticker.getAsLong() - MAX_AGE_NANOS;
	}

	/**
	 * Returns the stolen time for each unit of CPU time, between the last two readings.
	 */
	double perCpu() {
		long now = this.ticker.getAsLong();
		if (now - this.readAt >= MAX_AGE_NANOS) {
			this.readAt = now;
			Matcher line = ALL_CPUS.matcher(KernelFiles.read(this.stat));
			if (line.find()) {
				long used = IntStream.rangeClosed(1, 3).mapToLong((field) -> Long.parseLong(line.group(field))).sum();
				long stolen = Long.parseLong(line.group(4));
				this.perCpu = (used > this.used) ? Math.max(0, stolen - this.stolen) / (double) (used - this.used) : 0;
				this.used = used;
				this.stolen = stolen;
			}
		}
		return this.perCpu;
	}

}
