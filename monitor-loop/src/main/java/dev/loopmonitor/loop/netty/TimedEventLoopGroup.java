package dev.loopmonitor.loop.netty;

import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Supplier;

import dev.loopmonitor.loop.source.SpanSource;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;

/** A group of timed loops. Each knows its name before its thread exists. */
final class TimedEventLoopGroup extends MultiThreadIoEventLoopGroup {

	/**
	 * Creates the loops, whose threads start on first use.
	 * @param threads how many, or 0 for Netty's default
	 * @param handlers the transport
	 * @param source where the spans go
	 * @param names gives each loop its name
	 * @param newThread makes a thread from a name and a task
	 */
	TimedEventLoopGroup(int threads, IoHandlerFactory handlers, SpanSource source, Supplier<String> names,
			BiFunction<String, Runnable, Thread> newThread) {
		// The superclass makes the loops before this class could set a field.
		super(threads, (Executor) null, handlers, new Plan(source, names, newThread));
	}

	@Override
	protected IoEventLoop newChild(Executor unused, IoHandlerFactory handlers, Object... args) {
		Plan plan = (Plan) args[0];
		String name = plan.names().get();
		return new TimedEventLoop(this, (task) -> plan.newThread().apply(name, task).start(), handlers, plan.source(),
				name);
	}

	private record Plan(SpanSource source, Supplier<String> names, BiFunction<String, Runnable, Thread> newThread) {
	}

}
