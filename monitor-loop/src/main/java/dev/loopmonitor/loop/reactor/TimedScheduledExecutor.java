package dev.loopmonitor.loop.reactor;

import java.util.concurrent.Callable;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;

import dev.loopmonitor.loop.internal.reactor.ReactorInternals;
import dev.loopmonitor.loop.source.SpanWriter;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;

/**
 * The executor of one scheduler thread, set up as Reactor's own is. Each task is a span
 * and a run of its own: tasks start in the order in which they fall due, so a backlog is
 * lag and no flood. Timing a task reads the clock three times and allocates nothing.
 */
final class TimedScheduledExecutor extends ScheduledThreadPoolExecutor {

	/** Each writer stays with one thread, whatever a later decorator does to the pool. */
	private static final ThreadLocal<@Nullable SpanWriter> WRITER = new ThreadLocal<>();

	private final ThreadFactory threads;

	private final SchedulerSources sources;

	/**
	 * A later decorator may take our thread factory for an executor of its own, whose
	 * threads must not look watched.
	 */
	private volatile boolean used;

	TimedScheduledExecutor(ThreadFactory threads, SchedulerSources sources) {
		super(1);
		this.threads = threads;
		this.sources = sources;
		setMaximumPoolSize(1);
		setRemoveOnCancelPolicy(true);
		setThreadFactory((worker) -> threads.newThread(this.used ? () -> work(worker) : worker));
	}

	private void work(Runnable worker) {
		SpanWriter writer = null;
		try {
			// Reactor allows blocking on the threads of a factory that does not mark
			// them.
			writer = Schedulers.isInNonBlockingThread() ? register() : null;
		}
		catch (RuntimeException | Error ex) {
			// The executor would never replace this thread, so it runs on untimed. The
			// search for unwatched threads lists it.
		}
		if (writer != null) {
			runTimed(worker, writer);
		}
		else {
			worker.run();
		}
	}

	/** The test guard knows this method by its name. */
	private void runTimed(Runnable worker, SpanWriter writer) {
		try {
			worker.run();
		}
		finally {
			WRITER.remove();
			this.sources.retire(writer);
		}
	}

	/** Takes short locks, once, before the thread's first task. */
	private SpanWriter register() {
		Thread thread = Thread.currentThread();
		SpanWriter writer = this.sources.newWriter(ReactorInternals.name(this.threads, thread), thread.getName());
		writer.started();
		writer.countPendingTasksWith(() -> DueTasks.count(getQueue(), 1));
		WRITER.set(writer);
		return writer;
	}

	@Override
	protected <V> RunnableScheduledFuture<V> decorateTask(Runnable runnable, RunnableScheduledFuture<V> task) {
		return noteUse(task);
	}

	@Override
	protected <V> RunnableScheduledFuture<V> decorateTask(Callable<V> callable, RunnableScheduledFuture<V> task) {
		return noteUse(task);
	}

	private <T> T noteUse(T task) {
		if (!this.used) {
			this.used = true;
		}
		return task;
	}

	@Override
	protected void beforeExecute(Thread thread, Runnable task) {
		SpanWriter writer = WRITER.get();
		if (writer != null) {
			writer.next();
			writer.waited(DueTasks.overdueNanos(task));
		}
	}

	@Override
	protected void afterExecute(Runnable task, @Nullable Throwable failure) {
		SpanWriter writer = WRITER.get();
		if (writer != null) {
			writer.idle();
		}
	}

}
