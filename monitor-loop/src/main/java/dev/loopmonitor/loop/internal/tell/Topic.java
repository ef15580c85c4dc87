package dev.loopmonitor.loop.internal.tell;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

import dev.loopmonitor.loop.report.Subscription;

/** The listeners to one kind of event, each behind a mailbox of its own. */
public final class Topic<T> {

	private final List<Mailbox<T>> mailboxes = new CopyOnWriteArrayList<>();

	private final Executor executor;

	private final SelfHealth health;

	public Topic(Executor executor, SelfHealth health) {
		this.executor = executor;
		this.health = health;
	}

	public Subscription subscribe(Consumer<? super T> listener) {
		Mailbox<T> mailbox = new Mailbox<>(listener, this.executor, (ex) -> this.health.failed(Fault.LISTENER, ex));
		this.mailboxes.add(mailbox);
		return () -> {
			mailbox.close();
			this.mailboxes.remove(mailbox);
		};
	}

	/** Never blocks. */
	public void publish(T event) {
		for (Mailbox<T> mailbox : this.mailboxes) {
			if (!mailbox.post(event)) {
				this.health.dropped(Drop.LISTENER_EVENTS, 1);
			}
		}
	}

	/** Tells whether every listener has handled all that was published. */
	public boolean isIdle() {
		return this.mailboxes.stream().allMatch(Mailbox::isIdle);
	}

}
