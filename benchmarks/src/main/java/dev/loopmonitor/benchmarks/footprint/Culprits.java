package dev.loopmonitor.benchmarks.footprint;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.IntConsumer;

/**
 * Makes any number of distinct culprits, each as large as a culprit gets: it waits for a
 * lock, and its stack and the owner's are kept in full and share no application frame
 * with any other stack.
 */
final class Culprits {

	private static final int STALL_MILLIS = 100;

	private final List<Culprit> culprits = new ArrayList<>();

	private final GeneratedCode code = new GeneratedCode();

	Culprits(int count) throws ReflectiveOperationException {
		for (int i = 0; i < count; i++) {
			this.culprits.add(new Culprit());
		}
	}

	/** Has a culprit stall a loop, and waits for the end of that. */
	void stall(int culprit, Executor loop) throws Exception {
		this.culprits.get(culprit).stall(loop);
	}

	private Runnable beneathNewFrames(Runnable task) throws ReflectiveOperationException {
		IntConsumer code = this.code.beneathNewFrames((line) -> task.run(), 1);
		return () -> code.accept(0);
	}

	private final class Culprit {

		private final Object lock = new Object();

		private final Runnable owner = beneathNewFrames(this::hold);

		private final Runnable waiter = beneathNewFrames(this::enter);

		private volatile CountDownLatch held = new CountDownLatch(1);

		Culprit() throws ReflectiveOperationException {
		}

		void stall(Executor loop) throws Exception {
			this.held = new CountDownLatch(1);
			new Thread(this.owner, "importer").start();
			this.held.await();
			FutureTask<Boolean> waiting = new FutureTask<>(this.waiter, true);
			loop.execute(waiting);
			waiting.get();
		}

		private void hold() {
			synchronized (this.lock) {
				this.held.countDown();
				GeneratedCode.sleep(STALL_MILLIS);
			}
		}

		private void enter() {
			synchronized (this.lock) {
				this.held.countDown();
			}
		}

	}

}
