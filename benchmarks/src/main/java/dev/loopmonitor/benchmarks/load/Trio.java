package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.Linux.CpuTimes;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Readings.Change;
import dev.loopmonitor.benchmarks.service.Service;

/**
 * The service in three JVMs: without our beans, the same again as a control, and with the
 * monitor. Their CPU times are read over the same windows, in % of a core.
 */
final class Trio implements AutoCloseable {

	private static final int OFF = 0;

	private static final int CONTROL = 1;

	private static final int ON = 2;

	private static final Predicate<String> COUNTED = CpuTimes.COMPILERS.negate();

	private final List<ChildJvm> jvms = new ArrayList<>();

	private final List<Moment> moments = new ArrayList<>();

	Trio(int loops) throws IOException {
		for (int i = OFF; i <= ON; i++) {
			this.jvms.add(new ChildJvm(Service.class, List.of(Service.loops(loops), Service.monitor(i == ON))));
		}
	}

	List<ChildJvm> jvms() {
		return this.jvms;
	}

	ChildJvm monitored() {
		return this.jvms.get(ON);
	}

	/** Ends a window and begins the next. */
	void read() throws IOException {
		List<CpuTimes> times = new ArrayList<>();
		for (ChildJvm jvm : this.jvms) {
			times.add(Linux.cpuTimes(jvm.pid()));
		}
		this.moments.add(new Moment(System.nanoTime(), times));
	}

	private Readings percent(int jvm, Predicate<String> threads) {
		Readings percent = new Readings();
		for (int i = 1; i < this.moments.size(); i++) {
			Moment from = this.moments.get(i - 1);
			Moment to = this.moments.get(i);
			percent.add(100.0 * to.times.get(jvm).nanosSince(from.times.get(jvm), threads) / (to.at - from.at));
		}
		return percent;
	}

	Change added() {
		return percent(ON, COUNTED).minus(percent(OFF, COUNTED));
	}

	Change control() {
		return percent(CONTROL, COUNTED).minus(percent(OFF, COUNTED));
	}

	double ownThreads() {
		return percent(ON, CpuTimes.MONITOR).mean();
	}

	/** Returns what was added, or what the monitor's threads used if that is more. */
	Change cost() {
		return new Change(Math.max(added().percent(), ownThreads()), added().margin());
	}

	static MarkdownTable table() {
		return new MarkdownTable("% of a core", Variant.OFF.title, Variant.CONTROL.title, Variant.ON.title,
				"The monitor's threads", "JIT, left out: without and with");
	}

	void addRow(MarkdownTable table, String title) {
		table.row(title, "%.3f%%".formatted(percent(OFF, COUNTED).mean()), control().precisely(), added().precisely(),
				"%.3f%%".formatted(ownThreads()), "%.2f%%, %.2f%%".formatted(percent(OFF, CpuTimes.COMPILERS).mean(),
						percent(ON, CpuTimes.COMPILERS).mean()));
	}

	@Override
	public void close() {
		this.jvms.forEach(ChildJvm::close);
	}

	private record Moment(long at, List<CpuTimes> times) {
	}

}
