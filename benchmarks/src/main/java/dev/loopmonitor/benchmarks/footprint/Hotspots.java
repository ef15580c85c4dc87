package dev.loopmonitor.benchmarks.footprint;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * Short blocking calls in any number of methods, beneath any number of stacks. Each stack
 * is kept in full, and shares no application line with another but the hot spot's own.
 */
final class Hotspots {

	/** Long enough to be sampled, and well under the threshold of a stall. */
	private static final int BLOCK_MILLIS = 20;

	private final List<IntConsumer> paths = new ArrayList<>();

	private final AtomicInteger calls = new AtomicInteger();

	private final int stacks;

	/**
	 * Takes how many stacks share one path of methods, at different lines. With more than
	 * there are hot spots, two would lead to the same one, and a flame graph would merge
	 * them.
	 */
	Hotspots(int methods, int stacks, int lines) throws ReflectiveOperationException {
		GeneratedCode code = new GeneratedCode();
		List<IntConsumer> blocking = new ArrayList<>();
		for (int i = 0; i < methods; i++) {
			blocking.add(code.newCaller("PriceQuery", (line) -> GeneratedCode.sleep(BLOCK_MILLIS), 1));
		}
		this.stacks = stacks;
		for (int stack = 0; stack < stacks; stack += lines) {
			int first = stack;
			this.paths.add(code.beneathNewFrames((line) -> blocking.get((first + line) % methods).accept(0), lines));
		}
	}

	boolean hasUsedEveryStack() {
		return this.calls.get() >= this.stacks;
	}

	/** Blocks the calling thread beneath the next stack. */
	void block() {
		int stack = this.calls.getAndIncrement() % this.stacks;
		this.paths.get(stack % this.paths.size()).accept(stack / this.paths.size());
	}

}
