package dev.loopmonitor.loop.reactor;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;

import dev.loopmonitor.loop.internal.reactor.ReactorInternals;
import dev.loopmonitor.loop.source.PoolSource;
import org.jspecify.annotations.Nullable;
import reactor.core.Scannable;
import reactor.core.scheduler.Scheduler;

/**
 * The running {@code boundedElastic} schedulers. Their executors stay Reactor's own, and
 * a task costs nothing more. Any thread may add one, without a lock of ours.
 */
final class ElasticPools implements PoolSource {

	/** Oldest first. It holds no more than Reactor's own threads keep alive. */
	private final Queue<Pool> pools = new ConcurrentLinkedQueue<>();

	/** Takes a new executor. Reactor's lock on its decorators orders the calls. */
	@Nullable Worker add(Scheduler scheduler, Executor executor) {
		if (!(executor instanceof ThreadPoolExecutor readable)) {
			return null;
		}
		Pool pool = find(scheduler);
		if (pool == null) {
			this.pools.removeIf((old) -> old.scheduler.isDisposed());
			pool = new Pool(scheduler, new ConcurrentLinkedQueue<>());
			this.pools.add(pool);
			adopt(scheduler);
		}
		pool.workers.removeIf((old) -> old.executor.isShutdown());
		if (pool.workers.stream().anyMatch((known) -> known.executor == readable)) {
			return null;
		}
		Worker worker = new Worker(readable);
		readable.setThreadFactory(worker);
		pool.workers.add(worker);
		return worker;
	}

	private @Nullable Pool find(Scheduler scheduler) {
		return this.pools.stream().filter((pool) -> pool.scheduler == scheduler).findAny().orElse(null);
	}

	/** Takes the executors that the shared scheduler made while there was no claim. */
	void adoptShared() {
		Scheduler shared = ReactorInternals.shared(ReactorInternals.SHARED_ELASTIC);
		if (shared != null && ReactorInternals.isElastic(shared)) {
			adopt(shared);
		}
	}

	private void adopt(Scheduler scheduler) {
		for (Executor executor : ReactorInternals.executors(scheduler)) {
			Worker worker = add(scheduler, executor);
			if (worker != null) {
				worker.askForThread();
			}
		}
	}

	@Override
	public List<Reading> read() {
		this.pools.removeIf((pool) -> pool.scheduler.isDisposed());
		return this.pools.stream().map(Pool::read).filter(Objects::nonNull).toList();
	}

	private record Pool(Scheduler scheduler, Queue<Worker> workers) {

		@Nullable Reading read() {
			Worker first = this.workers.peek();
			Integer limit = Scannable.from(this.scheduler).scan(Scannable.Attr.CAPACITY);
			if (first == null || limit == null) {
				return null;
			}
			List<Thread> threads = new ArrayList<>();
			List<Thread> waitedFor = new ArrayList<>();
			int inUse = 0;
			long waiting = 0;
			long longestWait = 0;
			for (Worker worker : this.workers) {
				Thread thread = worker.thread;

				Queue<Runnable> queue = worker.executor.getQueue();
				long wait = DueTasks.overdueNanos(queue.peek());
				if (wait > 0) {
					// So long a queue is more likely a backlog than timers.
					waiting += DueTasks.count(queue, queue.size());
					longestWait = Math.max(longestWait, wait);
					if (thread != null) {
						waitedFor.add(thread);
					}
				}
				if (wait > 0 || worker.executor.getActiveCount() > 0) {
					inUse++;
					if (thread != null) {
						threads.add(thread);
					}
				}
			}
			return new Reading(ReactorInternals.name(first.factory, first.thread), limit, inUse,
					(inUse >= limit) ? threads : waitedFor, (int) Math.min(waiting, Integer.MAX_VALUE), longestWait);
		}

	}

	/** One executor, and the factory that notes its thread. */
	static final class Worker implements ThreadFactory {

		private final ThreadPoolExecutor executor;

		private final ThreadFactory factory;

		private volatile @Nullable Thread thread;

		Worker(ThreadPoolExecutor executor) {
			this.executor = executor;
			this.factory = executor.getThreadFactory();
		}

		@Override
		public Thread newThread(Runnable task) {
			Thread thread = this.factory.newThread(task);
			this.thread = thread;
			return thread;
		}

		void askForThread() {
			try {
				this.executor.execute(() -> this.thread = Thread.currentThread());
			}
			catch (RejectedExecutionException ex) {
				// It is full or has ended. It is still counted, but gives no stack.
			}
		}

	}

}
