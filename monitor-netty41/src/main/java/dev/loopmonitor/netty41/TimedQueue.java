package dev.loopmonitor.netty41;

import java.util.AbstractQueue;
import java.util.Iterator;
import java.util.Queue;

import dev.loopmonitor.loop.source.SpanWriter;
import io.netty.util.internal.PlatformDependent;
import org.jspecify.annotations.Nullable;

/**
 * A loop's queue of tasks, which starts a span for each that the loop takes. Timers that
 * are due pass through it too.
 */
final class TimedQueue extends AbstractQueue<Runnable> {

	private final Queue<Runnable> tasks;

	private final SpanWriter writer;

	private final boolean tail;

	/**
	 * Creates the queue that Netty would.
	 * @param tail whether it holds the tail tasks, which a loop drains last before it
	 * polls for I/O, and before each sleep of a graceful shutdown
	 */
	TimedQueue(int capacity, SpanWriter writer, boolean tail) {
		this.tasks = (capacity == Integer.MAX_VALUE) ? PlatformDependent.newMpscQueue()
				: PlatformDependent.newMpscQueue(capacity);
		this.writer = writer;
		this.tail = tail;
	}

	@Override
	public @Nullable Runnable poll() {
		Runnable task = this.tasks.poll();
		if (task != null) {
			this.writer.next();
		}
		else if (this.tail) {
			this.writer.idle();
		}
		return task;
	}

	@Override
	public boolean offer(Runnable task) {
		return this.tasks.offer(task);
	}

	@Override
	public @Nullable Runnable peek() {
		return this.tasks.peek();
	}

	@Override
	public boolean remove(@Nullable Object task) {
		return this.tasks.remove(task);
	}

	@Override
	public boolean isEmpty() {
		return this.tasks.isEmpty();
	}

	@Override
	public int size() {
		return this.tasks.size();
	}

	@Override
	public Iterator<Runnable> iterator() {
		return this.tasks.iterator();
	}

}
