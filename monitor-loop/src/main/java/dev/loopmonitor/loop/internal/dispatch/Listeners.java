package dev.loopmonitor.loop.internal.dispatch;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

import dev.loopmonitor.loop.report.Subscription;

/** The listeners to one kind of event, each behind a queue of its own. */
public final class Listeners<T> {

	private final List<ListenerQueue<T>> queues = new CopyOnWriteArrayList<>();

	private final Executor executor;

	private final SelfHealth health;

	public Listeners(Executor executor, SelfHealth health) {
		this.executor = executor;
		this.health = health;
	}

	public Subscription subscribe(Consumer<? super T> listener) {
		ListenerQueue<T> queue = new ListenerQueue<>(listener, this.executor,
				(ex) -> this.health.failed(Fault.LISTENER, ex));
		this.queues.add(queue);
		return () -> {
			queue.close();
			this.queues.remove(queue);
		};
	}

	/** Never blocks. */
	public void publish(T event) {
		for (ListenerQueue<T> queue : this.queues) {
			if (!queue.post(event)) {
				this.health.dropped(Drop.LISTENER_EVENTS, 1);
			}
		}
	}

	/** Tries again to deliver the events for which there was no thread. */
	public void resume() {
		this.queues.forEach(ListenerQueue::resume);
	}

	/** Tells whether every listener has handled all that was published. */
	public boolean isIdle() {
		return this.queues.stream().allMatch(ListenerQueue::isIdle);
	}

}
