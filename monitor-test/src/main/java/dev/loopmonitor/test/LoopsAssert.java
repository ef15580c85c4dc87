package dev.loopmonitor.test;

import java.time.Duration;
import java.util.List;
import java.util.Objects;

import dev.loopmonitor.loop.LoopMonitor;
import org.assertj.core.api.AbstractAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/**
 * Asserts around one block what {@link NoLoopStalls} and {@link NoBlockingCalls} assert
 * around a test.
 *
 * <pre>
 * assertThatLoops(monitor).withThreshold(Duration.ofMillis(20))
 *     .doNotStallDuring(() -&gt; client.get().uri("/stock/7").exchange());
 * </pre>
 *
 * For one thread, which must not be an event loop. It counts every fault on the monitor's
 * loops, so under parallel execution its test needs {@code @Isolated}.
 */
public final class LoopsAssert extends AbstractAssert<LoopsAssert, LoopMonitor> {

	private Rules rules = Rules.DEFAULTS;

	private LoopsAssert(LoopMonitor monitor) {
		super(monitor, LoopsAssert.class);
	}

	/**
	 * Starts an assertion on a monitor's loops.
	 * @param monitor the application's bean, or a parameter from
	 * {@link LoopMonitorExtension}
	 */
	public static LoopsAssert assertThatLoops(LoopMonitor monitor) {
		return new LoopsAssert(Objects.requireNonNull(monitor, "monitor"));
	}

	/** Sets the length above which a span is a stall, in place of the monitor's. */
	public LoopsAssert withThreshold(Duration threshold) {
		this.rules = new Rules(threshold, this.rules.allowed(), this.rules.requireActivity());
		return this;
	}

	/** Accepts more stalls or calls, given as in {@link NoLoopStalls#allow()}. */
	public LoopsAssert allowing(String... culprits) {
		this.rules = new Rules(this.rules.threshold(), this.rules.allowed().plus(List.of(culprits)),
				this.rules.requireActivity());
		return this;
	}

	/** Accepts the stalls or calls in a method, in its lambdas and in what it calls. */
	public LoopsAssert allowing(Class<?> type, String method) {
		return allowing(type.getName() + "#" + method);
	}

	/** Passes even if nothing runs on a watched loop. */
	public LoopsAssert evenIfIdle() {
		this.rules = new Rules(this.rules.threshold(), this.rules.allowed(), false);
		return this;
	}

	/**
	 * Runs a block, and fails if code stalls a loop meanwhile or if nothing runs on one.
	 * What the block throws is thrown on unchanged, with any stalls as a suppressed
	 * error.
	 */
	public LoopsAssert doNotStallDuring(ThrowingCallable block) {
		return check(StallCollector::new, block);
	}

	/**
	 * Runs a block, and fails if application code makes a blocking call on a loop
	 * meanwhile, as {@link NoBlockingCalls} defines one, or if nothing runs on a loop.
	 * The threshold plays no part. What the block throws is thrown on unchanged, with any
	 * calls as a suppressed error.
	 * @throws IllegalStateException if Flight Recorder is unavailable
	 * @since 0.2.0
	 */
	public LoopsAssert doNotBlockDuring(ThrowingCallable block) {
		return check(BlockingCallCollector::new, block);
	}

	private LoopsAssert check(CollectorFactory collectors, ThrowingCallable block) {
		try (Collector collector = collectors.start(this.actual, this.rules)) {
			run(block, collector);
			Verdict verdict = collector.end();
			verdict.printExcused();
			if (verdict.failure() != null) {
				failWithMessage("%s", verdict.failure());
			}
			if (verdict.activity() == Activity.NONE) {
				failWithMessage("%s", verdict.inactivityReport("add evenIfIdle()"));
			}
			return this;
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new IllegalStateException("Interrupted while waiting for the event loops.", ex);
		}
	}

	private static void run(ThrowingCallable block, Collector collector) {
		try {
			block.call();
		}
		catch (Throwable failure) {
			// A blocked loop is often why the block timed out.
			try {
				String report = collector.end().failure();
				if (report != null) {
					failure.addSuppressed(new AssertionError(report));
				}
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
			}
			catch (IllegalStateException ex) {
				failure.addSuppressed(ex);
			}
			LoopsAssert.<RuntimeException>rethrow(failure);
		}
	}

	@SuppressWarnings("unchecked")
	private static <T extends Throwable> void rethrow(Throwable failure) throws T {
		throw (T) failure;
	}

	private interface CollectorFactory {

		Collector start(LoopMonitor monitor, Rules rules) throws InterruptedException;

	}

}
