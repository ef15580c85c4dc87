package dev.loopmonitor.benchmarks.load;

import java.util.concurrent.Executor;

import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import reactor.netty.resources.LoopResources;

/**
 * One loop with a Micrometer timer around each task, as one would write it by hand. It
 * cannot see I/O callbacks, in which most of a request's work is done.
 */
final class TimerLoops implements LoopResources {

	private static final Timer TIMER = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT).timer("loop.tasks");

	private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(1,
			new DefaultThreadFactory(Variant.TIMER.name()), EpollIoHandler.newFactory()) {
		@Override
		protected IoEventLoop newChild(Executor executor, IoHandlerFactory handlers, Object... args) {
			return new SingleThreadIoEventLoop(this, executor, handlers) {
				@Override
				public void execute(Runnable task) {
					super.execute(TIMER.wrap(task));
				}
			};
		}
	};

	static long timed() {
		return TIMER.count();
	}

	@Override
	public EventLoopGroup onServer(boolean useNative) {
		return this.group;
	}

}
