package dev.loopmonitor.loop.internal.watchdog;

import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import org.jspecify.annotations.Nullable;

/**
 * Takes stacks without freezing the JVM. Confined to the watchdog.
 * <p>
 * Under the serial and parallel collectors, compiled code has no safepoint inside a
 * counted {@code int} loop, and a request for its stack waits for that loop to end. A
 * helper thread does the waiting, so that the watchdog goes on, and a stack that had to
 * wait is not used: it shows the code after the loop. Before Java 19 any request would
 * also stop every other thread meanwhile. There the helper first makes sure that each
 * computing loop still reaches safepoints.
 */
final class Sampler {

	private static final boolean STOPS_THE_WORLD = Runtime.version().feature() < 19;

	private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

	/** A thread that computes for this long before it responds is in a counted loop. */
	static final long LATE_CPU_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

	private final SampleBudget budget;

	private final Diagnostics evidence;

	private final Executor helper;

	private final MonitorLog log;

	private @Nullable Boolean careful;

	private @Nullable Request waiting;

	private @Nullable Request fromEarlierRound;

	private boolean advised;

	Sampler(SampleBudget budget, Diagnostics evidence, Executor helper, MonitorLog log) {
		this.budget = budget;
		this.evidence = evidence;
		this.helper = helper;
		this.log = log;
	}

	boolean isCareful() {
		if (this.careful == null) {
			this.careful = this.evidence.hasLoopsWithoutSafepoints();
		}
		return this.careful;
	}

	/**
	 * Asks for a stack, and returns false if none can be taken now.
	 * @param thread whose stack
	 * @param computing the threads that may be running Java code, which can include it
	 * @param need how much the stack can add
	 * @param current tells, on any thread, whether the stall is still on
	 * @param taker gets the stack on the watchdog, at once or in a later round
	 */
	boolean sample(Thread thread, Set<Thread> computing, SampleBudget.Need need, BooleanSupplier current,
			Consumer<StackTraceElement[]> taker) {
		collect();
		boolean indirect = isCareful() && (STOPS_THE_WORLD ? !computing.isEmpty() : computing.contains(thread));
		if ((this.waiting != null && (indirect || STOPS_THE_WORLD)) || !this.budget.take(need)) {
			return false;
		}
		Request request = new Request(thread, current, taker);
		if (indirect) {
			this.helper.execute(() -> takeCarefully(request, computing));
			this.waiting = request;
		}
		else {
			request.take();
			deliver(request);
		}
		return true;
	}

	/** Runs on the helper. */
	private void takeCarefully(Request request, Set<Thread> computing) {
		try {
			// Twice, since once may catch the last moments of a long loop.
			for (int pass = 0; STOPS_THE_WORLD && pass < 2; pass++) {
				request.late = request.late || anyIsLate(computing);
			}
			request.late = request.late || isLate(request.thread, request::take);
		}
		finally {
			request.done = true;
		}
	}

	private boolean anyIsLate(Set<Thread> threads) {
		for (Thread thread : threads) {
			if (isLate(thread, () -> awaitSafepointPoll(thread))) {
				return true;
			}
		}
		return false;
	}

	private boolean isLate(Thread thread, Runnable waitForIt) {
		long before = this.evidence.cpuNanos(thread);
		waitForIt.run();
		return this.evidence.cpuNanos(thread) - before > LATE_CPU_NANOS;
	}

	/**
	 * On Java 17 this is the only call that waits for one thread and stops no other.
	 * Nothing may come between the two: an allocation can wait for a collection, which
	 * can wait for the suspended thread to leave native code.
	 */
	@SuppressWarnings("removal")
	private static void awaitSafepointPoll(Thread thread) {
		try {
			thread.suspend();
		}
		finally {
			thread.resume();
		}
	}

	/** Call it once a round, before any look. */
	void beginRound() {
		collect();
		this.fromEarlierRound = this.waiting;
	}

	/** Tells whether the helper still has a request of an earlier round, for any loop. */
	boolean isHeldUp() {
		return this.waiting != null && this.waiting == this.fromEarlierRound;
	}

	/** Delivers the helper's stack, if it has come. */
	void collect() {
		Request request = this.waiting;
		if (request != null && request.done) {
			this.waiting = null;
			deliver(request);
		}
		else if (request != null && System.nanoTime() - request.madeAt > SLOW_NANOS) {
			advise(request.thread.getName());
		}
	}

	/** Says, once, why stacks are held up and what cures it. */
	void advise(String thread) {
		if (!this.advised) {
			this.advised = true;
			this.log.warn("A stack of thread " + thread + " is slow to come, as when code runs a"
					+ " long counted loop under the serial or parallel collector. Such a stall may get no frame."
					+ " Start the JVM with -XX:+UseCountedLoopSafepoints -XX:LoopStripMiningIter=1000.");
		}
	}

	private void deliver(Request request) {
		this.budget.took(request.nanos);
		StackTraceElement[] stack = request.stack;
		if (request.late) {
			this.log.health().dropped(Drop.SAMPLES, 1);
		}
		else if (stack != null && stack.length > 0) {
			request.taker.accept(stack);
		}
	}

	private static final class Request {

		final long madeAt = System.nanoTime();

		final Thread thread;

		final BooleanSupplier current;

		final Consumer<StackTraceElement[]> taker;

		StackTraceElement @Nullable [] stack;

		boolean late;

		long nanos;

		/** Publishes the helper's writes to the fields above. */
		volatile boolean done;

		Request(Thread thread, BooleanSupplier current, Consumer<StackTraceElement[]> taker) {
			this.thread = thread;
			this.current = current;
			this.taker = taker;
		}

		void take() {
			long start = System.nanoTime();
			StackTraceElement[] stack = this.thread.getStackTrace();
			this.nanos = System.nanoTime() - start;
			// The stack may belong to a later span.
			this.stack = this.current.getAsBoolean() ? stack : null;
		}

	}

}
