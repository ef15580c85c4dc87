package dev.loopmonitor.loop.internal.dispatch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** What becomes of events while no thread can be had. */
class ListenerQueueTests {

	private final List<String> heard = new ArrayList<>();

	private final Queue<Runnable> refusals = new ArrayDeque<>();

	private int executed;

	private final ListenerQueue<String> queue = new ListenerQueue<>(this.heard::add, (task) -> {
		this.executed++;
		(this.refusals.isEmpty() ? task : this.refusals.remove()).run();
	}, (ex) -> this.heard.add(ex.toString()));

	@Test
	void eventsOutliveEveryKindOfRefusalAndNeedNoFurtherEvent() {
		this.refusals.add(() -> {
			throw new RejectedExecutionException();
		});
		this.refusals.add(() -> {
			throw new OutOfMemoryError("unable to create native thread");
		});
		this.refusals.add(() -> {
			throw new InternalError("A lambda could not be linked");
		});
		assertThat(List.of("a", "b", "c")).allMatch(this.queue::post);
		assertThat(this.heard).isEmpty();
		assertThat(this.queue.isIdle()).isFalse();
		this.queue.resume();
		assertThat(this.heard).containsExactly("a", "b", "c");
		assertThat(this.queue.isIdle()).isTrue();
	}

	@Test
	void emptyQueueTakesNoThread() {
		this.queue.resume();
		assertThat(this.executed).isZero();
	}

}
