package dev.loopmonitor.loop.internal.request;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;

/**
 * A task on one of Reactor's schedulers that belongs to a request.
 * <p>
 * The request is the one whose subscription the task serves, as its context says. The
 * thread that schedules it proves nothing: behind a shared source, that thread is in
 * whichever request triggered it.
 * <p>
 * {@code RequestFrames} knows {@link #inRequest} and {@link #triggered} by their names.
 */
public final class RequestTask implements Runnable {

	private final Runnable task;

	private final RequestRecord request;

	private final boolean own;

	private RequestTask(Runnable task, RequestRecord request, boolean own) {
		this.task = task;
		this.request = request;
		this.own = own;
	}

	/** Returns a task that has no request as it is. Any thread may call it. */
	public static Runnable follow(Runnable task) {
		CoreSubscriber<?> subscriber = subscriberOf(task);
		RequestRecord request;
		if (subscriber != null) {
			request = requestOf(subscriber);
		}
		else {
			RequestScope scope = RequestScope.ofCurrentThread();
			request = (scope != null) ? scope.current() : null;
		}
		return (request != null && !request.hasEnded()) ? new RequestTask(task, request, subscriber != null) : task;
	}

	private static @Nullable CoreSubscriber<?> subscriberOf(Runnable task) {
		if (task instanceof CoreSubscriber<?> subscriber) {
			return subscriber;
		}
		if (task instanceof Scannable operator
				&& operator.scanUnsafe(Scannable.Attr.ACTUAL) instanceof CoreSubscriber<?> subscriber) {
			return subscriber;
		}
		return null;
	}

	private static @Nullable RequestRecord requestOf(CoreSubscriber<?> subscriber) {
		try {
			return subscriber.currentContext().getOrDefault(RequestRecord.class, null);
		}
		catch (RuntimeException ex) {
			// The subscriber is the application's, and would not have been asked here.
			return null;
		}
	}

	@Override
	public void run() {
		RequestScope scope = RequestScope.ofCurrentThread();
		if (scope == null || this.request.hasEnded()) {
			this.task.run();
			return;
		}
		RequestRecord outer = scope.current();
		try {
			if (this.own) {
				scope.enter(this.request);
				inRequest();
			}
			else {
				scope.switchTo(this.request);
				triggered();
			}
		}
		finally {
			scope.switchTo(outer);
		}
	}

	private void inRequest() {
		this.task.run();
	}

	private void triggered() {
		this.task.run();
	}

	@Override
	public String toString() {
		return this.task.toString();
	}

}
