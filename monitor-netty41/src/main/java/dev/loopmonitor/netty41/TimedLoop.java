package dev.loopmonitor.netty41;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;

import dev.loopmonitor.loop.source.SpanSource;
import dev.loopmonitor.loop.source.SpanWriter;
import dev.loopmonitor.loop.source.TimedExecutors;
import io.netty.channel.DefaultSelectStrategyFactory;
import io.netty.channel.SelectStrategy;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.util.IntSupplier;
import io.netty.util.internal.ThreadExecutorMap;
import org.jspecify.annotations.Nullable;

/**
 * The timing of one loop. It exists before the loop does, because Netty's constructor
 * takes it as the strategy that is asked before each poll for I/O.
 */
final class TimedLoop implements SelectStrategy {

	private static final SelectStrategy DEFAULT = DefaultSelectStrategyFactory.INSTANCE.newSelectStrategy();

	private final SpanSource source;

	private final String name;

	private final SpanWriter writer;

	/** These two are set before the loop's thread starts. */
	private @Nullable SingleThreadEventLoop loop;

	private Runnable beforePoll = () -> {
	};

	TimedLoop(SpanSource source, String name, String transport) {
		this.source = source;
		this.name = name;
		this.writer = source.newWriter(name, transport);
	}

	SpanWriter writer() {
		return this.writer;
	}

	/**
	 * Takes over a loop that has not started.
	 * @param executor its field for what starts its thread. A group has one executor for
	 * all its loops, which could not tell which name to give.
	 */
	void attach(SingleThreadEventLoop loop, PrivateField executor, BiFunction<String, Runnable, Thread> newThread) {
		this.loop = loop;
		Executor starter = (body) -> newThread.apply(this.name, () -> run(body)).start();
		executor.set(loop, ThreadExecutorMap.apply(starter, loop));
		this.writer.countPendingTasksWith(loop::pendingTasks);
		TimedExecutors.register(loop, this.source);
	}

	/** Sets what the loop runs before each poll. */
	void beforePoll(Runnable action) {
		this.beforePoll = action;
	}

	private void run(Runnable body) {
		this.writer.started();
		try {
			body.run();
		}
		finally {
			this.writer.retire();
		}
	}

	@Override
	public int calculateStrategy(IntSupplier selectNow, boolean hasTasks) throws Exception {
		this.writer.idle();
		this.beforePoll.run();
		return DEFAULT.calculateStrategy(selectNow, this.writer.beforePoll() || hasTasks);
	}

	/**
	 * Notes that the loop's channels are being listed. A loop that shuts down does so to
	 * close them, which runs the application's code outside any task. Any thread may call
	 * it.
	 */
	void listingChannels() {
		SingleThreadEventLoop loop = Objects.requireNonNull(this.loop);
		if (loop.isShuttingDown() && loop.inEventLoop()) {
			this.writer.next();
		}
	}

}
