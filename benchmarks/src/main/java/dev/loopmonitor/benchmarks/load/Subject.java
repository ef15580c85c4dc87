package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.function.Predicate;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.Linux.CpuTimes;

/**
 * A server that runs one variant.
 *
 * @param threads picks the threads that work for its requests, by name
 */
record Subject(Variant variant, ChildJvm jvm, int port, Predicate<String> threads) {

	/** Reads what it has used so far. No request may be in flight. */
	Meter read() throws IOException, InterruptedException {
		long timed = this.variant.timesSomething() ? this.jvm.ask("timed " + this.variant, Long.class) : 0;
		return new Meter(this.jvm.ask("requests " + this.variant, Long.class), timed, Linux.cpuTimes(this.jvm.pid()));
	}

	/** Returns what it has used since a reading, under load for the given time. */
	Usage since(Meter before, long loadNanos) throws IOException, InterruptedException {
		CpuTimes cpu = Linux.cpuTimes(this.jvm.pid());
		Meter after = read();
		double requests = (double) Math.max(1, after.requests() - before.requests());
		double monitor = (this.variant == Variant.ON)
				? (double) cpu.nanosSince(before.cpu(), CpuTimes.MONITOR) / loadNanos : 0;
		// The monitor's threads work by the clock, so they are charged as to a loop that
		// has the CPU to itself.
		double micros = cpu.nanosSince(before.cpu(), this.threads) / 1e3 / requests / (1 - monitor);
		return new Usage(micros, (after.timed() - before.timed()) / requests, 100 * monitor,
				100.0 * cpu.nanosSince(before.cpu(), CpuTimes.COMPILERS) / loadNanos);
	}

	record Meter(long requests, long timed, CpuTimes cpu) {
	}

}
