package dev.loopmonitor.benchmarks.span;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.SelectionKey;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

import com.sun.management.ThreadMXBean;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;

/** A real NIO loop that runs bursts of empty spans, and times them by its CPU clock. */
final class BusyLoop implements AutoCloseable {

	private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

	private final Semaphore done = new Semaphore(0);

	private final Pipe pipe = Pipe.open();

	private final IoEventLoopGroup group;

	private final IoEventLoop loop;

	private final IoRegistration registration;

	private final Runnable task;

	/** Whether each span makes the clock reads that timing it needs, and no more. */
	boolean readsClock;

	private int left;

	private long nanos;

	private long bytes;

	/** Keeps the JIT from dropping the clock reads. */
	long sum;

	// Netty declares that closing a handle may throw anything.
	@SuppressWarnings("try")
	BusyLoop(IoEventLoopGroup group, UnaryOperator<Runnable> wrapper) throws IOException {
		this.group = group;
		this.loop = group.next();
		this.task = wrapper.apply(this::runTask);
		// The byte is never read, so every poll finds the pipe ready.
		this.pipe.sink().write(ByteBuffer.allocate(1));
		this.pipe.source().configureBlocking(false);
		this.registration = this.loop.register(new NioSelectableChannelIoHandle<>(this.pipe.source()) {
			@Override
			protected void handle(Pipe.SourceChannel channel, SelectionKey key) {
				onReady();
			}
		}).syncUninterruptibly().getNow();
	}

	/** Returns the time of a task that queues the next, so that no poll comes between. */
	double backToBack(int spans) {
		return burst(spans, () -> this.loop.execute(this.task));
	}

	private void runTask() {
		if (this.readsClock) {
			this.sum += System.nanoTime();
		}
		if (--this.left > 0) {
			this.loop.execute(this.task);
		}
		else {
			end();
		}
	}

	/** Returns the time of a poll and of the one I/O callback that follows it. */
	double alone(int spans) {
		return burst(spans, () -> this.registration.submit(NioIoOps.READ));
	}

	private void onReady() {
		if (this.readsClock) {
			this.sum += System.nanoTime();
			this.sum += System.nanoTime();
		}
		if (--this.left == 0) {
			this.registration.submit(NioIoOps.NONE);
			end();
		}
	}

	double clockRead(int reads) {
		return burst(reads, () -> {
			long sum = 0;
			for (int i = 0; i < reads; i++) {
				sum += System.nanoTime();
			}
			this.sum = sum;
			end();
		});
	}

	/** Returns what the loop allocated in the last burst. */
	long bytes() {
		return this.bytes;
	}

	private double burst(int count, Runnable start) {
		this.loop.execute(() -> {
			this.left = count;
			this.bytes = -THREADS.getCurrentThreadAllocatedBytes();
			this.nanos = -THREADS.getCurrentThreadCpuTime();
			start.run();
		});
		this.done.acquireUninterruptibly();
		return this.nanos / (double) count;
	}

	private void end() {
		this.nanos += THREADS.getCurrentThreadCpuTime();
		this.bytes += THREADS.getCurrentThreadAllocatedBytes();
		this.done.release();
	}

	@Override
	public void close() throws IOException {
		this.group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
		this.pipe.sink().close();
		this.pipe.source().close();
	}

}
