package dev.loopmonitor.loop.internal.sampling;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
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
public final class StackSampler {

	/** A thread that computes for this long before it responds is in a counted loop. */
	public static final long LATE_CPU_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

	/** One that computes for this long leaves no doubt, however busy the machine is. */
	public static final long CERTAIN_CPU_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

	/**
	 * About this much of a stack's time is spent copying it, while the threads run again.
	 * The rest is the stop, which is long if one of them must first wait for a CPU.
	 */
	private static final long COPYING_NANOS = TimeUnit.MICROSECONDS.toNanos(300);

	/** After this long on stacks in one round, the watchdog must go back to looking. */
	private static final long MOST_NANOS_A_ROUND = TimeUnit.MILLISECONDS.toNanos(10);

	private static final boolean STOPS_THE_WORLD = Runtime.version().feature() < 19;

	private final SampleBudget budget;

	private final Diagnostics diagnostics;

	private final Executor helper;

	private final MonitorLog log;

	private final boolean enabled;

	private Map<Thread, BooleanSupplier> busyLoops = Map.of();

	private @Nullable Boolean careful;

	private @Nullable Request waiting;

	private boolean advised;

	private long spentInRound;

	private long stoppedNanos;

	public StackSampler(boolean enabled, SampleBudget budget, Diagnostics diagnostics, Executor helper,
			MonitorLog log) {
		this.enabled = enabled;
		this.budget = budget;
		this.diagnostics = diagnostics;
		this.helper = helper;
		this.log = log;
	}

	/** Tells whether any stack may be taken. */
	public boolean isEnabled() {
		return this.enabled;
	}

	/** Tells whether a computing thread may be long in reaching a safepoint. */
	public boolean isCareful() {
		if (this.careful == null) {
			this.careful = this.enabled && this.diagnostics.hasLoopsWithoutSafepoints();
		}
		return this.careful;
	}

	/**
	 * Delivers the helper's stack, if it has come. Call it once a round, before any look.
	 * @param busyLoops the threads of the loops that are in a span, and whether each
	 * still is in that span
	 */
	public void beginRound(Map<Thread, BooleanSupplier> busyLoops) {
		this.busyLoops = busyLoops;
		this.spentInRound = 0;
		collect();
		if (this.waiting != null) {
			this.waiting.fromEarlierRound = true;
		}
	}

	/** Returns the time for which stacks have stopped all threads since the last call. */
	public long takeStoppedNanos() {
		long nanos = this.stoppedNanos;
		this.stoppedNanos = 0;
		return nanos;
	}

	/** Tells whether the helper still has a request of an earlier round, for any loop. */
	public boolean isHeldUp() {
		return this.waiting != null && this.waiting.fromEarlierRound;
	}

	/**
	 * Asks for a stack, and returns false if none can be taken now.
	 * @param thread whose stack
	 * @param computing whether it may be running Java code
	 * @param need how much the stack can add
	 * @param current tells, on any thread, whether the stack is still wanted once taken
	 * @param taker gets the stack on the watchdog, at once or in a later round
	 */
	public boolean sample(Thread thread, boolean computing, SampleBudget.Need need, BooleanSupplier current,
			Consumer<StackTraceElement[]> taker) {
		collect();
		if (!this.enabled || this.spentInRound > MOST_NANOS_A_ROUND
				|| (this.waiting != null && (STOPS_THE_WORLD || computing)) || !this.budget.take(need)) {
			return false;
		}
		Map<Thread, BooleanSupplier> obstacles = obstacles(thread, computing);
		Request request = new Request(thread, current, taker);
		if (obstacles.isEmpty()) {
			long start = this.budget.now();
			request.take(this.budget);
			deliver(request);
			this.spentInRound += this.budget.now() - start;
		}
		else {
			this.helper.execute(() -> takeCarefully(request, obstacles));
			this.waiting = request;
		}
		return true;
	}

	/** Returns the threads that could keep a request for this one's stack waiting. */
	private Map<Thread, BooleanSupplier> obstacles(Thread thread, boolean computing) {
		Map<Thread, BooleanSupplier> obstacles = new HashMap<>();
		if (isCareful() && STOPS_THE_WORLD) {
			obstacles.putAll(this.busyLoops);
			obstacles.entrySet()
				.removeIf((other) -> other.getKey() == thread || !other.getValue().getAsBoolean()
						|| !mayBeComputing(other.getKey()));
		}
		if (isCareful() && computing && this.diagnostics.status(thread).activity() != Activity.PAUSED) {
			obstacles.put(thread, this.busyLoops.getOrDefault(thread, () -> true));
		}
		return obstacles;
	}

	/**
	 * Tells whether a thread may be running Java code. One that a debugger has suspended
	 * is not, and must never be suspended or resumed by us.
	 */
	public boolean mayBeComputing(Thread thread) {
		Activity activity = (thread.getState() == Thread.State.RUNNABLE) ? this.diagnostics.status(thread).activity()
				: Activity.WAITING;
		return activity == Activity.RUNNABLE || activity == Activity.UNKNOWN;
	}

	/** Runs on the helper. */
	private void takeCarefully(Request request, Map<Thread, BooleanSupplier> obstacles) {
		try {
			// Twice, since once may catch the last moments of a long loop.
			for (int pass = 0; STOPS_THE_WORLD && pass < 2; pass++) {
				obstacles.forEach((thread, inSameSpan) -> {
					// A loop that has gone on to another span has shown that it responds.
					request.late = request.late
							|| (inSameSpan.getAsBoolean() && isLate(request, thread, () -> awaitSafepointPoll(thread)));
				});
			}
			request.late = request.late || isLate(request, request.thread, () -> request.take(this.budget));
		}
		finally {
			request.done = true;
		}
	}

	private boolean isLate(Request request, Thread thread, Runnable waitForIt) {
		Awaited awaited = new Awaited(thread, this.diagnostics.cpuNanos(thread));
		request.awaited = awaited;
		waitForIt.run();
		request.awaited = null;
		return this.diagnostics.cpuNanos(thread) - awaited.cpuNanos > LATE_CPU_NANOS;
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

	private void collect() {
		Request request = this.waiting;
		if (request != null && request.done) {
			this.waiting = null;
			deliver(request);
		}
		Awaited awaited = (request != null) ? request.awaited : null;
		// A request is also slow when the machine is saturated, but then no thread runs
		// on.
		if (awaited != null && this.diagnostics.cpuNanos(awaited.thread) - awaited.cpuNanos > CERTAIN_CPU_NANOS) {
			advise(awaited.thread.getName());
		}
	}

	/** Counts a stack that was due and could not be taken. */
	public void skipped() {
		this.log.health().dropped(Drop.SAMPLES, 1);
	}

	/** Says, once, why stacks are held up and what cures it. */
	public void advise(String thread) {
		if (!this.advised) {
			this.advised = true;
			this.log.warn("A stack of thread " + thread + " is slow to come, as when code runs a"
					+ " long counted loop under the serial or parallel collector. Such a stall may get no frame."
					+ " Start the JVM with -XX:+UseCountedLoopSafepoints -XX:LoopStripMiningIter=1000.");
		}
	}

	private void deliver(Request request) {
		this.budget.took(request.nanos);
		this.stoppedNanos += STOPS_THE_WORLD ? Math.max(0, request.nanos - COPYING_NANOS) : 0;
		StackTraceElement[] stack = request.stack;
		if (request.late) {
			this.log.health().dropped(Drop.SAMPLES, 1);
		}
		else if (stack != null && stack.length > 0) {
			request.taker.accept(stack);
		}
	}

	/** The thread for which the helper waits, and its CPU clock when that began. */
	private record Awaited(Thread thread, long cpuNanos) {

	}

	private static final class Request {

		final Thread thread;

		final BooleanSupplier current;

		final Consumer<StackTraceElement[]> taker;

		StackTraceElement @Nullable [] stack;

		boolean late;

		long nanos;

		boolean fromEarlierRound;

		volatile @Nullable Awaited awaited;

		/** Publishes the helper's writes to the fields above. */
		volatile boolean done;

		Request(Thread thread, BooleanSupplier current, Consumer<StackTraceElement[]> taker) {
			this.thread = thread;
			this.current = current;
			this.taker = taker;
		}

		void take(SampleBudget clock) {
			long start = clock.now();
			StackTraceElement[] stack = this.thread.getStackTrace();
			this.nanos = clock.now() - start;
			// The stack may belong to a later span.
			this.stack = this.current.getAsBoolean() ? stack : null;
		}

	}

}
