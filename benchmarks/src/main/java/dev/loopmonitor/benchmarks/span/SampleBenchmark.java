package dev.loopmonitor.benchmarks.span;

import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.stall.Attribution;
import dev.loopmonitor.loop.stall.Cause;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One stack sample of a computing thread that is 240 frames deep. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
@State(Scope.Thread)
public class SampleBenchmark {

	private static final int DEPTH = 240;

	private final LoopMonitor monitor = LoopMonitor.builder().applicationPackages(List.of("shop")).build();

	private final Thread thread = new Thread(() -> descend(DEPTH));

	private StackTraceElement[] stack = {};

	private volatile boolean stopped;

	private void descend(int depth) {
		if (depth > 0) {
			descend(depth - 1);
		}
		while (!this.stopped) {
			Thread.onSpinWait();
		}
	}

	@Setup
	public void start() {
		this.thread.start();
		while (this.stack.length < DEPTH) {
			this.stack = this.thread.getStackTrace();
		}
	}

	/** This waits for the sampled thread, and so for a CPU on a busy machine. */
	@Benchmark
	public StackTraceElement[] take() {
		return this.thread.getStackTrace();
	}

	@Benchmark
	public Attribution analyse() {
		return this.monitor.reader().attribute(this.stack, Cause.CPU);
	}

	@TearDown
	public void stop() {
		this.stopped = true;
		this.monitor.close();
	}

}
