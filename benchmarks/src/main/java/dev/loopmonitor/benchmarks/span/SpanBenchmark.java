package dev.loopmonitor.benchmarks.span;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.HistogramOptions;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The time for one empty task on a real loop. Each task queues the next, so that only the
 * loop's own work is measured and no hand-over between threads.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class SpanBenchmark {

	static final int TASKS = 20_000;

	@Benchmark
	@OperationsPerInvocation(TASKS)
	public void task(Loop loop, Allocation allocation) {
		long before = loop.allocatedBytes();
		loop.runTasks();
		allocation.loopBytes += loop.allocatedBytes() - before;
		allocation.tasks += TASKS;
	}

	@Benchmark
	public long clock() {
		return System.nanoTime();
	}

	/** What the loop's thread allocated. */
	@State(Scope.Thread)
	@AuxCounters(AuxCounters.Type.EVENTS)
	public static class Allocation {

		public long loopBytes;

		public long tasks;

	}

	/** One loop. Ours has its watchdog, its meters and its Prometheus histogram. */
	@State(Scope.Thread)
	@SuppressWarnings("NullAway.Init")
	public static class Loop implements Runnable {

		private static final com.sun.management.ThreadMXBean THREADS = (com.sun.management.ThreadMXBean) ManagementFactory
			.getThreadMXBean();

		@Param({ "stock", "ours", "timer" })
		public String kind;

		private final Semaphore done = new Semaphore(0);

		private @Nullable LoopMonitor monitor;

		private EventLoopGroup group;

		private EventLoop loop;

		private Runnable task;

		private long threadId;

		private int left;

		@Setup(Level.Trial)
		public void start() {
			PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
			this.monitor = this.kind.equals("ours") ? SpanCost.monitor(registry) : null;
			this.group = (this.monitor != null)
					? MonitoredLoops.group(this.monitor, "ours", 1, NioIoHandler.newFactory())
					: new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
			this.loop = this.group.next();
			this.threadId = this.loop.submit(Thread::currentThread).syncUninterruptibly().getNow().getId();
			Timer timer = Timer.builder("task")
				.serviceLevelObjectives(HistogramOptions.defaults().buckets().toArray(Duration[]::new))
				.register(registry);
			this.task = this.kind.equals("timer") ? timer.wrap(this) : this;
		}

		void runTasks() {
			this.left = TASKS;
			this.loop.execute(this.task);
			this.done.acquireUninterruptibly();
		}

		@Override
		public void run() {
			if (--this.left > 0) {
				this.loop.execute(this.task);
			}
			else {
				this.done.release();
			}
		}

		long allocatedBytes() {
			return THREADS.getThreadAllocatedBytes(this.threadId);
		}

		@TearDown(Level.Trial)
		public void stop() {
			this.group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
			if (this.monitor != null) {
				this.monitor.close();
			}
		}

	}

}
