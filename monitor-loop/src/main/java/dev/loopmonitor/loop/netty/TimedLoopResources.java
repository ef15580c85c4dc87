package dev.loopmonitor.loop.netty;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.request.RequestChannels;
import dev.loopmonitor.loop.source.SpanSource;
import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.NonBlocking;
import reactor.netty.FutureMono;
import reactor.netty.resources.LoopResources;

/**
 * Timed loops that behave like those of {@code LoopResources.create}. Groups are made on
 * first use, under a lock that later calls do not take.
 */
final class TimedLoopResources implements LoopResources {

	private final Map<String, Loops> loops = new ConcurrentHashMap<>();

	private final AtomicLong threadCount = new AtomicLong();

	private final Shape shape;

	private final Map<String, SpanSource> sources;

	/** Set for the global loops, whose groups are made again after disposal. */
	private final @Nullable Runnable reinstall;

	private volatile boolean disposed;

	TimedLoopResources(Shape shape, Map<String, SpanSource> sources, @Nullable Runnable reinstall) {
		this.shape = shape;
		this.sources = sources;
		this.reinstall = reinstall;
	}

	@Override
	public EventLoopGroup onServer(boolean useNative) {
		return loops(useNative).workers;
	}

	@Override
	public EventLoopGroup onServerSelect(boolean useNative) {
		return (this.shape.selectCount() == -1) ? onServer(useNative) : loops(useNative).selectors();
	}

	@Override
	public EventLoopGroup onClient(boolean useNative) {
		return this.shape.colocate() ? loops(useNative).colocated() : onServer(useNative);
	}

	@Override
	public <C extends Channel> C onChannel(Class<C> channelType, EventLoopGroup group) {
		C channel = LoopResources.super.onChannel(channelType, group);
		if (RequestScope.isFollowing()) {
			RequestChannels.newChannel(channel);
		}
		return channel;
	}

	private Loops loops(boolean useNative) {
		String transport = GroupFactories.get().transport(useNative);
		Loops loops = this.loops.get(transport);
		return (loops != null) ? loops : this.loops.computeIfAbsent(transport, (key) -> new Loops(key, useNative));
	}

	boolean isUnused() {
		return this.loops.isEmpty();
	}

	@Override
	public boolean daemon() {
		return this.shape.daemon();
	}

	@Override
	public boolean isDisposed() {
		return this.disposed;
	}

	/** Reactor Netty calls this when other loops replace these, so nothing follows it. */
	@Override
	public void dispose() {
		shutDown(Duration.ofSeconds(DEFAULT_SHUTDOWN_QUIET_PERIOD), Duration.ofSeconds(DEFAULT_SHUTDOWN_TIMEOUT))
			.subscribe();
	}

	@Override
	public Mono<Void> disposeLater(Duration quietPeriod, Duration timeout) {
		if (this.reinstall != null) {
			this.reinstall.run();
		}
		return shutDown(quietPeriod, timeout);
	}

	private Mono<Void> shutDown(Duration quietPeriod, Duration timeout) {
		return Mono.defer(() -> {
			List<Loops> running = List.copyOf(this.loops.values());
			this.disposed = this.reinstall == null;
			if (!this.disposed) {
				this.threadCount.set(0);
				this.loops.values().removeAll(running);
			}
			List<Mono<Void>> ends = new ArrayList<>();
			for (Loops loops : running) {
				for (EventLoopGroup group : loops.made()) {
					ends.add(shutDown(group, quietPeriod, timeout));
				}
			}
			return Mono.when(ends)
				.timeout(timeout, Mono.error(() -> new IllegalStateException(
						"LoopResources couldn't be disposed within " + timeout.toMillis() + "ms")));
		});
	}

	@SuppressWarnings("unchecked")
	private static Mono<Void> shutDown(EventLoopGroup group, Duration quietPeriod, Duration timeout) {
		return FutureMono.from((Future<Void>) group.shutdownGracefully(quietPeriod.toMillis(), timeout.toMillis(),
				TimeUnit.MILLISECONDS));
	}

	@Override
	public String toString() {
		return "TimedLoopResources " + this.shape;
	}

	/** The arguments of {@code LoopResources.create}. */
	record Shape(String prefix, int selectCount, int workerCount, boolean daemon, boolean colocate) {

		Shape {
			if (prefix.isBlank() || workerCount < 1 || (selectCount < 1 && selectCount != -1)) {
				throw new IllegalArgumentException("The prefix is '" + prefix + "', with " + workerCount
						+ " workers and " + selectCount + " selectors. Give a prefix, at least one worker, and"
						+ " at least one selector or -1 to select on the workers.");
			}
		}

		/**
		 * Returns the name of the workers' group, and of the selectors' if they have one.
		 */
		List<String> groupNames() {
			return (this.selectCount == -1) ? List.of(this.prefix) : List.of(this.prefix, this.prefix + "-select");
		}

		static Shape defaults(String prefix) {
			return new Shape(prefix, DEFAULT_IO_SELECT_COUNT, DEFAULT_IO_WORKER_COUNT, true, true);
		}

	}

	/** The groups of one transport. */
	private final class Loops {

		private final String transport;

		private final boolean useNative;

		/** Selectors start first, so Reactor Netty gives them the lowest numbers. */
		private final AtomicLong selectorCount;

		private final EventLoopGroup workers;

		private volatile @Nullable EventLoopGroup selectors;

		private volatile @Nullable EventLoopGroup colocated;

		Loops(String transport, boolean useNative) {
			Shape shape = TimedLoopResources.this.shape;
			AtomicLong threadCount = TimedLoopResources.this.threadCount;
			this.transport = transport;
			this.useNative = useNative;
			this.selectorCount = new AtomicLong(threadCount.getAndAdd(Math.max(0, shape.selectCount())));
			this.workers = newGroup(shape.prefix(), shape.workerCount(), threadCount);
		}

		private EventLoopGroup newGroup(String name, int threads, AtomicLong count) {
			return GroupFactories.get()
				.newGroup(this.useNative, threads, Objects.requireNonNull(TimedLoopResources.this.sources.get(name)),
						() -> name + "-" + this.transport + "-" + count.incrementAndGet(), (threadName, task) -> {
							Thread thread = new LoopThread(task, threadName);
							thread.setDaemon(daemon());
							return thread;
						});
		}

		synchronized EventLoopGroup selectors() {
			EventLoopGroup selectors = this.selectors;
			if (selectors == null) {
				Shape shape = TimedLoopResources.this.shape;
				selectors = newGroup(shape.groupNames().get(1), shape.selectCount(), this.selectorCount);
				this.selectors = selectors;
			}
			return selectors;
		}

		// A race makes a second view of the same loops, which does no harm.
		EventLoopGroup colocated() {
			EventLoopGroup colocated = this.colocated;
			if (colocated == null) {
				colocated = LoopResources.colocate(this.workers);
				this.colocated = colocated;
			}
			return colocated;
		}

		List<EventLoopGroup> made() {
			EventLoopGroup selectors = this.selectors;
			return (selectors != null) ? List.of(selectors, this.workers) : List.of(this.workers);
		}

	}

	/** Reactor refuses {@code block()} on a thread with this marker. */
	private static final class LoopThread extends FastThreadLocalThread implements NonBlocking {

		LoopThread(Runnable task, String name) {
			super(task, name);
		}

	}

}
